//! What a column's title says that it holds.

use super::kind::{Extent, Match, Preference, Suffix};
use super::words::{self, WordList};
use crate::files::names;
use crate::files::number::CURRENCIES;
use crate::planning::calendar::TimeUnit;

/// Only this much of a title is split into words, so that a huge cell costs little time.
const MAX_CHARACTERS: usize = 200;
/// A joined word is split only if both parts are this long. A shorter rest is an ending, as in `amounts`.
const MIN_JOINED_PART: usize = 3;
/// A title that ends in `date` is a date if it is longer than this, which `update` is not.
const MAX_LENGTH_OF_FALSE_DATE: usize = "update".len();
/// Titles for a period that are shorter than this, like `t` and `kw`, may just as well be the codes of stores.
const MIN_LENGTH_OF_SURE_PERIOD: usize = 3;

pub struct Title {
    /// The whole title, as `names::key` gives it.
    pub(super) key: String,
    /// In lower case, split at spaces, underscores and the capitals of `StockCode`.
    words: Vec<String>,
    has_currency: bool,
}

impl Title {
    pub fn new(title: &str) -> Self {
        let mut spaced = String::new();
        let mut previous = ' ';
        for character in title.chars().take(MAX_CHARACTERS) {
            if previous.is_lowercase() && character.is_uppercase() {
                spaced.push(' ');
            }
            spaced.push(if character.is_alphanumeric() { character } else { ' ' });
            previous = character;
        }
        let words = spaced.to_lowercase().split_whitespace().flat_map(split_joined).map(String::from).collect();
        Self { key: names::key(title), words, has_currency: title.contains(CURRENCIES) }
    }

    /// `Store` for `Stores`.
    pub fn singular(&self) -> Option<Self> {
        self.key.strip_suffix('s').filter(|_| self.words.len() == 1).map(Self::new)
    }

    pub fn as_store(&self) -> Option<Match> {
        if let Some(preference) = self.whole_in(words::STORE_TITLES) {
            Some(Match::Title(preference))
        } else if let Some(preference) = self.noun_in(words::STORE_WORDS) {
            Some(Match::Word(preference))
        } else if self.has(words::BUYER_WORDS) {
            None
        } else {
            self.noun_in(words::AREA_WORDS).map(Match::Substitute)
        }
    }

    pub fn as_product(&self) -> Option<Match> {
        if let Some(preference) = self.noun_in(words::PRODUCT_WORDS)
            && !self.has(words::ORDER_WORDS)
        {
            return Some(match preference.extent {
                Extent::WholeTitle => Match::Title(preference),
                Extent::LastWord => Match::Word(preference),
            });
        }
        let group = self.noun_in(words::GROUP_WORDS)?;
        let is_of_products = group.extent == Extent::WholeTitle || self.has(words::GROUP_QUALIFIERS);
        is_of_products.then_some(Match::Substitute(group))
    }

    pub fn as_period(&self) -> Option<Match> {
        let ends_in_date = self.key.len() > MAX_LENGTH_OF_FALSE_DATE && self.key.ends_with("date");
        let is_date = self.has(words::DATE_WORDS) || ends_in_date;
        if let Some(preference) = self.whole_in(words::PERIOD_TITLES) {
            Some(Match::Title(preference))
        } else if let Some(preference) = self.whole_in(words::VAGUE_PERIOD_TITLES) {
            Some(Match::VagueTitle(preference))
        } else if is_date && self.has(words::SIDE_DATE_WORDS) {
            Some(Match::Substitute(Preference::FIRST))
        } else if is_date {
            Some(Match::Word(Preference::FIRST))
        } else if self.noun_in(words::PERIOD_WORDS).is_some() && !self.has(words::NOT_PERIOD_WORDS) {
            Some(Match::VagueWord)
        } else {
            None
        }
    }

    pub fn as_units(&self) -> Option<Match> {
        let is_other_figure = self.has(words::NOT_SALES_WORDS) && !self.has(words::DISPENSED_WORDS);
        let says_sales = self.has(words::SALES_WORDS);
        let exact = self.whole_in(words::UNITS_TITLES);
        let vague = self.whole_in(words::VAGUE_UNITS_TITLES);
        if self.is_money() {
            let is_revenue =
                !is_other_figure && (says_sales || self.has(words::REVENUE_WORDS) || self.has_word("total"));
            let is_substitute = exact.is_some() || vague.is_some() || is_revenue;
            is_substitute.then_some(Match::Substitute(Preference::FIRST))
        } else if let Some(preference) = exact {
            Some(if is_other_figure { Match::QualifiedTitle(preference) } else { Match::Title(preference) })
        } else if !is_other_figure && self.has(words::UNITS_WORDS) {
            Some(match (says_sales, self.has(words::MEASURE_WORDS)) {
                (true, false) => Match::Word(Preference::FIRST),
                (true, true) => Match::MeasureSold,
                (false, false) => Match::Count,
                (false, true) => Match::Measure,
            })
        } else if let Some(preference) = vague {
            Some(Match::VagueTitle(preference))
        } else {
            (!is_other_figure && self.ends_in(words::VAGUE_UNITS_WORDS)).then_some(Match::VagueWord)
        }
    }

    /// True if it suggests a store, a product, a period or units, however weakly.
    pub fn has_role(&self) -> bool {
        self.matches().next().is_some()
    }

    /// True if the whole title is a usual one for some role, even a vague one.
    pub fn is_usual(&self) -> bool {
        let is_vague_title = self.is_in(words::VAGUE_PERIOD_TITLES) || self.is_in(words::VAGUE_UNITS_TITLES);
        self.matches().any(|found| found.is_exact() || is_vague_title)
    }

    /// True if it would do for a store, but among order lines may only say who bought.
    pub fn may_name_buyer(&self) -> bool {
        self.is_in(words::AMBIGUOUS_STORE_TITLES) || self.as_store().is_some_and(Match::is_substitute)
    }

    /// True if it counts units that need not be those sold, as `qty_baked` does.
    pub fn may_count_other_things(&self) -> bool {
        let is_count = matches!(self.as_units(), Some(Match::Count | Match::Measure));
        is_count && !self.has_only(&[words::UNITS_WORDS, words::PLAIN_WORDS, words::ORDER_WORDS, words::MEASURE_WORDS])
    }

    pub fn is_money(&self) -> bool {
        let is_value = self.words.len() > 1 && self.has_word("value");
        let is_amount = (is_value || self.has(words::REVENUE_WORDS)) && !self.has(words::NOT_MONEY_WORDS);
        self.has_currency || self.has(words::MONEY_WORDS) || is_amount
    }

    /// True if it describes a single sale, and so names no store or product.
    pub fn describes_transaction(&self) -> bool {
        self.is_money()
            || self.is_order()
            || self.as_units().is_some()
            || self.has(words::TRANSACTION_WORDS)
            || self.key == "id"
    }

    /// True if it suggests a price, a promotion or an event.
    pub fn is_covariate(&self) -> bool {
        self.has(words::COVARIATE_WORDS) && !self.has(words::NOT_COVARIATE_WORDS) && !self.is_code()
    }

    pub fn is_weekend(&self) -> bool {
        self.key.contains("weekend")
    }

    pub fn is_year(&self) -> bool {
        let allowed = [words::YEAR_TITLES, words::YEAR_WORDS, words::ORDER_WORDS, words::CODE_WORDS];
        self.is_in(words::YEAR_TITLES) || (self.has(words::YEAR_TITLES) && self.has_only(&allowed))
    }

    /// True if its numbers are identifiers, and count nothing.
    pub fn is_code(&self) -> bool {
        self.ends_in(words::CODE_WORDS)
    }

    /// True if it numbers the orders or receipts that the rows are lines of.
    pub fn is_order(&self) -> bool {
        // "Number of orders" is a count, and ends in no code word.
        let is_numbered = self.has(words::ORDER_WORDS) && self.is_code();
        let is_whole_title = self.noun_in(words::ORDER_WORDS).is_some_and(|found| found.extent == Extent::WholeTitle);
        (is_numbered || is_whole_title) && self.key != "order"
    }

    /// True if it may number the documents that the rows come from, though it may also just number the rows.
    pub fn is_document(&self) -> bool {
        self.is_in(words::DOCUMENT_TITLES)
    }

    /// True if a column of numbers with this title is surely not a store of a wide history.
    pub fn cannot_be_store(&self) -> bool {
        let is_period = self.is_in(words::PERIOD_TITLES) || self.is_in(words::VAGUE_PERIOD_TITLES);
        let is_total = self.words.first().is_some_and(|first| first == "total") && self.as_units().is_some();
        (is_period && self.key.len() >= MIN_LENGTH_OF_SURE_PERIOD)
            || self.is_year()
            || is_total
            || self.has_word("price")
            || self.is_in(words::NOT_STORE_TITLES)
    }

    /// What a column of numbered periods counts.
    pub fn time_unit(&self) -> Option<TimeUnit> {
        let joined = ["week", "wk", "month", "quarter"].into_iter().find(|word| self.key.contains(word));
        joined.into_iter().chain(self.words.iter().map(String::as_str)).find_map(TimeUnit::named)
    }

    fn matches(&self) -> impl Iterator<Item = Match> {
        [self.as_store(), self.as_product(), self.as_period(), self.as_units()].into_iter().flatten()
    }

    /// True if it may be a total that `other` is a part of, as `Inbound` is beside `Inbound shipped`.
    pub fn is_broader_than(&self, other: &Self) -> bool {
        self.has_word("total") || self.words.len() < other.words.len()
    }

    pub(super) fn is_in(&self, titles: WordList) -> bool {
        titles.contains(&self.key)
    }

    pub(super) fn whole_in(&self, titles: WordList) -> Option<Preference> {
        titles.position(&self.key).map(Preference::at)
    }

    /// Finds a title that ends in one of `nouns`, perhaps with a suffix: `store_id` does, but `store_type` does not.
    pub(super) fn noun_in(&self, nouns: WordList) -> Option<Preference> {
        let codes = words::CODE_WORDS.iter().map(|ending| (ending, Suffix::Code));
        let names = words::NAME_WORDS.iter().map(|ending| (ending, Suffix::Name));
        for (ending, suffix) in [("", Suffix::None)].into_iter().chain(codes).chain(names) {
            let Some(stem) = self.key.strip_suffix(ending) else { continue };
            if let Some(position) = nouns.position(stem) {
                return Some(Preference { extent: Extent::WholeTitle, suffix, position });
            }
            let last_word = self.words.iter().rev().find(|word| *word != ending);
            if let Some(position) = last_word.and_then(|word| nouns.position(word)) {
                return Some(Preference { extent: Extent::LastWord, suffix, position });
            }
        }
        None
    }

    pub(super) fn has(&self, list: WordList) -> bool {
        self.words.iter().any(|word| list.contains(word))
    }

    pub(super) fn has_word(&self, wanted: &str) -> bool {
        self.words.iter().any(|word| word == wanted)
    }

    pub(super) fn has_only(&self, lists: &[WordList]) -> bool {
        self.words.iter().all(|word| lists.iter().any(|list| list.contains(word)))
    }

    pub(super) fn ends_in(&self, list: WordList) -> bool {
        self.words.last().is_some_and(|last| list.contains(last))
    }
}

/// `salesqty` as `sales` and `qty`.
fn split_joined(word: &str) -> Vec<&str> {
    let split = |known: &str| {
        let boundary = if word.starts_with(known) { known.len() } else { word.strip_suffix(known)?.len() };
        Some(word.split_at(boundary))
    };
    match words::JOINED_WORDS.iter().find_map(split) {
        Some((first, second)) if first.len().min(second.len()) >= MIN_JOINED_PART => vec![first, second],
        _ => vec![word],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each header, and its store, product, period and units by their titles alone.
    #[test]
    fn the_headers_of_well_known_files() {
        for (header, expected) in [
            ("id,date,store_nbr,item_nbr,unit_sales,onpromotion", "store_nbr,item_nbr,date,unit_sales"),
            ("Store,DayOfWeek,Date,Sales,Customers,Open,Promo", "Store,,Date,Sales"),
            ("Store,Dept,Date,Weekly_Sales,IsHoliday", "Store,Dept,Date,Weekly_Sales"),
            ("id,item_id,dept_id,cat_id,store_id,state_id", "store_id,item_id,,"),
            (
                "InvoiceNo,StockCode,Description,Quantity,InvoiceDate,UnitPrice,CustomerID,Country",
                "Country,StockCode,InvoiceDate,Quantity",
            ),
            ("date,date_block_num,shop_id,item_id,item_price,item_cnt_day", "shop_id,item_id,date,item_cnt_day"),
            (
                "Invoice/Item Number,Date,Store Number,Item Number,Sale (Dollars),Bottles Sold",
                "Store Number,Item Number,Date,Bottles Sold",
            ),
            ("Product_Code,Warehouse,Product_Category,Date,Order_Demand", "Warehouse,Product_Code,Date,Order_Demand"),
            (
                "year,month,site_code,product_code,stock_initial,stock_received,stock_distributed",
                "site_code,product_code,month,stock_distributed",
            ),
            (
                "Ship Date,Order Date,Branch,Sales ($),Sales (units),Quantity on hand",
                "Branch,,Order Date,Sales (units)",
            ),
        ] {
            let best = |as_role: fn(&Title) -> Option<Match>| {
                let matches = header.split(',').filter_map(|title| Some((as_role(&Title::new(title))?, title)));
                matches.min_by_key(|(found, _)| *found).map_or("", |(_, title)| title)
            };
            let roles = [Title::as_store, Title::as_product, Title::as_period, Title::as_units];
            assert_eq!(roles.map(best).join(","), expected);
        }
    }

    #[test]
    fn titles_for_one_role_are_ordered_from_the_likeliest() {
        let assert_ordered = |as_role: fn(&Title) -> Option<Match>, titles: &str| {
            let matches: Vec<Match> =
                titles.split(',').map(|title| as_role(&Title::new(title)).expect(title)).collect();
            assert!(matches.is_sorted_by(|first, second| first < second), "{matches:?}");
        };
        assert_ordered(Title::as_store, "store,branch,clinic,clinic_id,clinic_name,main_clinic,region");
        assert_ordered(Title::as_product, "product,sku,sku_id,sku_name,main_sku,category");
        assert_ordered(Title::as_period, "date,week,InvoiceDate,time,fiscal week,ship date");
        assert_ordered(
            Title::as_units,
            "qty,Units (forecast),bottles_sold,kg_sold,qty_baked,qty_kg,sales,net sales,revenue",
        );
    }
}
