//! Tables' formats, and what a run does to the files that are already there.

use crate::folder::{FROM_FILE, Folder, LOPSIDED, SYSTEM_5, assert_mentions};

#[test]
fn tables_are_written_as_latex_and_markdown_with_users_text_escaped() {
    let design = FROM_FILE.replace("r.csv", "[a]_50%&.csv")
        + "rho = -0.1\n[[table]]\nname = \"t\"\ncolumns = [\"retailers_file\", \"rho\"]\nformats = [\"latex\", \"markdown\"]";
    let folder = Folder::with(&[("e.toml", &design), ("[a]_50%&.csv", LOPSIDED)]);
    folder.succeeds("run e.toml");
    let latex = r"% Needs \usepackage{booktabs}.
\begin{tabular}{lr}
\toprule
retailers\_file & demand\_correlation \\
\midrule
{[}a{]}\_50\%\&.csv & $-$0.1 \\
\bottomrule
\end{tabular}
";
    let markdown = r"| retailers\_file | demand\_correlation |
| --- | ---: |
| \[a\]\_50%&amp;.csv | -0.1 |
";
    assert_eq!([folder.read("results/t.tex"), folder.read("results/t.md")], [latex, markdown]);
    assert!(!folder.path("results/t.csv").exists());
}

#[test]
fn a_figures_csv_gives_way_to_any_other_file_of_the_run() {
    let figure = |name: &str| format!("[[figure]]\nname = \"{name}\"\nx = \"N\"\ny = \"cost\"\n");
    let folder = Folder::with(&[
        ("e.toml", &(FROM_FILE.to_owned() + &figure("r") + &figure("g"))),
        ("r.csv", LOPSIDED),
        ("g.toml", SYSTEM_5),
    ]);
    let notes = folder.succeeds("run e.toml g.toml --results . --figures .").err;
    assert_mentions(&notes, &["the numbers of r are not written", "the numbers of g are not written"]);
    assert_eq!(folder.read("r.csv"), LOPSIDED);
    assert!(folder.read("g.csv").starts_with("system,") && folder.path("g.png").exists());
}

#[test]
fn a_run_says_what_it_replaces_and_what_it_leaves_behind() {
    let design = format!("{SYSTEM_5}[[table]]\nname = \"t\"\n[[figure]]\nname = \"f\"\nx = \"N\"\ny = \"cost\"");
    let folder = Folder::with(&[("a.toml", &design), ("b.toml", &design)]);
    let notes = |file: &str| -> Vec<String> {
        let said = folder.succeeds(&format!("run {file}")).err;
        said.lines().filter(|line| line.starts_with("note:")).map(|line| line.replace('\\', "/")).collect()
    };
    assert_eq!((notes("a.toml"), notes("./a.toml")), (vec![], vec![]));
    let replaced = notes("b.toml");
    assert_eq!(replaced.len(), 4);
    assert_mentions(&replaced.concat(), &["replaced results/t.csv, which a.toml wrote", "figures/f.png"]);
    assert_eq!(notes("b.toml").len(), 0);

    folder.write("a.toml", SYSTEM_5);
    folder.write("b.toml", SYSTEM_5);
    assert_eq!(notes("a.toml").len(), 0, "they are b.toml's now");
    std::fs::remove_file(folder.path("figures/f.svg")).unwrap();
    let left = notes("b.toml");
    assert_eq!(left.len(), 3);
    assert_mentions(&left.concat(), &["no longer declares results/t.csv", "figures/f.png"]);
    assert!(folder.path("results/t.csv").exists());

    folder.write("results/.journal/.outputs/authors.json", "{ damaged");
    assert_eq!(notes("b.toml").len(), 0);
}

#[cfg(unix)]
#[test]
fn a_replaced_file_keeps_its_permissions_and_a_link_is_written_through() {
    use std::fs;
    use std::os::unix::fs::{PermissionsExt, symlink};

    let design = format!("{SYSTEM_5}[[table]]\nname = \"t\"\n[[table]]\nname = \"new\"");
    let folder = Folder::with(&[("e.toml", &design), ("results/e.csv", "old"), ("paper/t.csv", "old")]);
    let private = [("results/e.csv", 0o600), ("paper/t.csv", 0o664)];
    for (name, mode) in private {
        fs::set_permissions(folder.path(name), fs::Permissions::from_mode(mode)).unwrap();
    }
    for name in ["t.csv", "new.csv"] {
        symlink(format!("../paper/{name}"), folder.path(&format!("results/{name}"))).unwrap();
    }
    folder.succeeds("run e.toml");
    for (name, mode) in private {
        assert_eq!(
            (folder.rows(name).len(), folder.path(name).metadata().unwrap().permissions().mode() & 0o777),
            (1, mode)
        );
    }
    assert!(folder.path("results/t.csv").is_symlink() && folder.path("results/new.csv").is_symlink());
    assert_eq!(folder.read("paper/new.csv"), folder.read("paper/t.csv"));

    for (target, cause) in
        [("../e.toml", "would overwrite an input"), ("t.csv", "two outputs"), ("new.csv", "cannot write")]
    {
        fs::remove_file(folder.path("results/new.csv")).unwrap();
        symlink(target, folder.path("results/new.csv")).unwrap();
        folder.refuses("run e.toml", &[cause]);
    }
}
