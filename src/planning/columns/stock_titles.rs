//! What a title says in a stock file, or in a file of open orders.

use super::kind::{Match, Preference};
use super::title::Title;
use super::words::{self, WordList};

impl Title {
    /// True if it is exactly a title for the stores, or for the products.
    pub fn is_key(&self) -> bool {
        self.as_store().or(self.as_product()).is_some_and(|found| found.is_exact())
    }

    pub fn as_on_hand(&self) -> Option<Match> {
        if !self.may_count_units() || self.may_be_in_transit() || self.is_reserved() {
            None
        } else if let Some(preference) = self.whole_in(words::STOCK_TITLES) {
            Some(Match::Title(preference))
        } else if self.has(words::NOT_STOCK_WORDS) {
            None
        } else if let Some(word) = self.word_in(words::NET_STOCK_WORDS).or_else(|| self.word_in(words::STOCK_WORDS)) {
            Some(Match::Word(word))
        } else {
            (self.has(words::UNITS_WORDS) && self.has_only(&[words::COUNT_WORDS]) || self.is_in(words::COUNT_WORDS))
                .then_some(Match::Count)
        }
    }

    /// True if reserved units have already been taken from it, as from `Available`.
    pub fn is_net_stock(&self) -> bool {
        self.has(words::NET_STOCK_WORDS)
    }

    pub fn is_in_transit(&self) -> bool {
        let is_on_order = (self.has_word("on") || self.has_word("open")) && self.has(words::ON_ORDER_WORDS);
        self.may_count_units() && !self.has(words::CUSTOMER_WORDS) && (is_on_order || self.has(words::IN_TRANSIT_WORDS))
    }

    pub fn may_be_in_transit(&self) -> bool {
        let is_vague = self.has(words::VAGUE_IN_TRANSIT_WORDS) && !self.has(words::CUSTOMER_WORDS);
        self.is_in_transit() || (is_vague && self.may_count_units())
    }

    /// True if it has a word for goods on their way, even where it counts something else, as `Transit (days)` does.
    pub fn names_arrivals(&self) -> bool {
        self.is_in_transit() || self.has(words::IN_TRANSIT_WORDS)
    }

    /// True if it says when a row was recorded, and not when a lot was made or received.
    pub fn is_day_of_record(&self) -> bool {
        self.as_period().is_some_and(|found| found.is_exact())
            || self.is_in(words::VAGUE_PERIOD_TITLES)
            || self.has(words::MOVEMENT_WORDS)
    }

    pub fn is_reserved(&self) -> bool {
        let is_sold = self.has(words::CUSTOMER_WORDS) && self.has(words::ON_ORDER_WORDS);
        self.may_count_units() && (is_sold || self.has(words::RESERVED_WORDS))
    }

    pub fn is_expiry(&self) -> bool {
        let is_date = self.has(words::DATE_WORDS) || !self.has(words::NOT_UNITS_WORDS);
        self.has_or_begins(words::EXPIRY_WORDS) && is_date && !self.has(words::NOT_EXPIRY_WORDS)
    }

    /// True if it tells apart several rows for one product at one place.
    pub fn is_lot(&self) -> bool {
        self.noun_in(words::LOT_WORDS).is_some() && self.as_on_hand().is_none()
    }

    /// True if it says where goods come from, and so not where they are or will be.
    pub fn is_origin(&self) -> bool {
        self.has(words::ORIGIN_WORDS) && self.as_product().is_none()
    }

    /// For the name of a location, such as `Main Warehouse` or `DC-1`.
    pub fn is_warehouse(&self) -> bool {
        let letters = self.key.trim_end_matches(|character: char| character.is_ascii_digit());
        self.has(words::WAREHOUSE_WORDS) || words::WAREHOUSE_WORDS.contains(letters)
    }

    /// True if received units have already been taken from it, as from `Open qty`.
    pub fn is_outstanding(&self) -> bool {
        self.may_count_units() && self.has_or_begins(words::OUTSTANDING_WORDS)
    }

    pub fn as_ordered(&self) -> Option<Match> {
        if !self.may_count_units() || self.is_received() || self.has(words::NOT_ORDERED_WORDS) {
            None
        } else if self.is_outstanding() {
            Some(Match::Title(Preference::FIRST))
        } else {
            let on_order = self.is_in_transit().then_some(Match::Count);
            self.word_in(words::ORDERED_WORDS).map(Match::Word).or(on_order)
        }
    }

    pub fn is_received(&self) -> bool {
        self.may_count_units() && self.has(words::RECEIVED_WORDS) && !self.is_outstanding()
    }

    /// The date on which an order is expected. A plain `date` is a vague match, since it may be that of the order.
    pub fn as_arrival(&self) -> Option<Match> {
        if self.is_money() || self.has(words::ORDERED_WORDS) || (self.is_code() && self.as_period().is_none()) {
            None
        } else if let Some(word) = self.word_in(words::ARRIVAL_WORDS) {
            Some(Match::Word(word))
        } else if self.has(words::ORDER_WORDS) || self.has(words::PLACED_WORDS) || self.has(words::RECEIVED_WORDS) {
            None
        } else {
            self.as_period().filter(|found| found.is_exact() && self.key != "orderdate").map(|_| Match::VagueWord)
        }
    }

    pub fn is_order_status(&self) -> bool {
        self.ends_in(words::ORDER_STATUS_WORDS)
    }

    fn may_count_units(&self) -> bool {
        !self.is_money() && !self.is_code() && !self.has(words::NOT_UNITS_WORDS)
    }

    /// The likeliest of its words in the `list`.
    fn word_in(&self, list: WordList) -> Option<Preference> {
        list.iter().position(|word| self.has_word(word)).map(Preference::at)
    }

    /// A listed phrase has its words run together, so it is looked for at the start of the whole title.
    fn has_or_begins(&self, list: WordList) -> bool {
        const SHORTEST_PHRASE: usize = "useby".len();
        self.has(list) || list.iter().any(|phrase| phrase.len() >= SHORTEST_PHRASE && self.key.starts_with(phrase))
    }
}
