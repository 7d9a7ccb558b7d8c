//! Opening a history, or an in-stock file, at its header.

use super::layout;
use super::options::Options;
use super::wording::Wording;
use crate::diagnostics::{Notes, Problem};
use crate::files::sheet::{DecimalSetting, Sheet};
use crate::files::source::{Opening, Source};

const MAX_MEBIBYTES: u64 = 2048;

pub fn open(source: Source, options: &Options, notes: &mut Notes) -> Result<Sheet, Problem> {
    let score = &layout::header_score(options);
    let how_to_choose = &format!("use {}", options.wording.name("sheet"));
    let opening = Opening { max_mebibytes: MAX_MEBIBYTES, sheet: options.sheet.as_deref(), score, how_to_choose };
    let decimal = match options.wording {
        Wording::Flags(_) => DecimalSetting::by_flag(options.decimal_mark),
        Wording::Keys => DecimalSetting {
            mark: options.decimal_mark,
            how_to_set: "set the history's decimal_mark = \"point\" or \"comma\"",
        },
    };
    Sheet::with_header_score(source.open(opening, notes)?, score, decimal)
}
