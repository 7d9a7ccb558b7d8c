//! The same seed must give the same bits on every platform.

use std::fs;
use std::path::{Path, PathBuf};

/// The methods of `f64` whose bits the standard library does not promise, and the fused multiply-add.
const UNPORTABLE: &str = "exp exp2 exp_m1 ln ln_1p log log2 log10 powf powi cbrt hypot sin cos tan sin_cos \
    asin acos atan atan2 sinh cosh tanh asinh acosh atanh mul_add";

/// Calls to statrs, each with the file that may make it once. Rounding hides the bits that vary by platform, and a
/// unit test beside the call shows that it does.
const EXEMPT: [(&str, &str); 1] = [("numeric/normal.rs", "statrs::function::erf::erfc_inv(")];

fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let files = paths.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] });
    files.filter(|file| file.extension().is_some_and(|extension| extension == "rs")).collect()
}

fn unportable_calls(code: &str) -> Vec<String> {
    let methods = UNPORTABLE.split(' ').flat_map(|name| [format!(".{name}("), format!("f64::{name}")]);
    methods.chain(["statrs::".into(), "rand_distr::".into()]).filter(|call| code.contains(call)).collect()
}

#[test]
fn the_library_takes_its_maths_from_libm() {
    assert_eq!(unportable_calls("x.ln() + libm::exp(x).sqrt()"), [".ln("]);
    for file in sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src")) {
        let text = fs::read_to_string(&file).unwrap();
        let mut code = text.split("#[cfg(test)]\nmod tests {").next().unwrap().to_owned();
        for (_, call) in EXEMPT.iter().filter(|(path, _)| file.ends_with(path)) {
            assert!(code.contains(call), "{} no longer needs its exemption", file.display());
            code = code.replacen(call, "", 1);
        }
        let calls = unportable_calls(&code);
        assert!(calls.is_empty(), "{} has {calls:?}; use the libm crate", file.display());
    }
}
