//! Numbers in flags.

use crate::model::Parameter;

/// Reads a flag's value as one that `parameter` may take.
pub fn checked(parameter: Parameter) -> impl Fn(&str) -> Result<f64, String> + Clone {
    move |text| {
        let number =
            text.replace('_', "").parse().map_err(|_| "write a number like 1234.5, with no comma".to_owned())?;
        parameter.check(number).map_err(|error| error.to_string())
    }
}
