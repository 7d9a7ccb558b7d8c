//! What a column's title says that it holds. A lower rank is a likelier column for the role.

use crate::files::names;
use crate::files::number::CURRENCIES;
use crate::planning::calendar::TimeUnit;

// Whole titles, as `names::key` gives them, the likeliest first.
const STORE_TITLES: &str = "store storename storeid storenumber storeno storenbr storecode retailer retailerid shop \
    shopid outlet branch location locationid site name customer uniqueid outletno outletid shopno branchid";
const PERIOD_TITLES: &str = "period date weekstart weekstarting weekending weekend salesdate orderdate week \
    weeknumber weekno wk datum fecha datetime weeknum weekofyear isoweek yearweek wmyrwk kw woche semana semaine";
const VAGUE_PERIOD_TITLES: &str = "day month quarter time timestamp ds t yearmonth monthyear monat mes mois dt data";
const YEAR_TITLES: &str = "year yr isoyear fiscalyear calendaryear salesyear fy jahr année año ano";
const UNITS_TITLES: &str = "units unitssold unitsales demand quantitysold qtysold sold move quantity qty menge anzahl \
    absatz cantidad unidades quantité quantite quantità quantidade aantal";
const VAGUE_UNITS_TITLES: &str =
    "sales weeklysales volume value y count orders numorders actual actuals ventas ventes vendas";
const NOT_STORE_TITLES: &str = "id row index unnamed0 hour weekday dayofweek weekdayname promo promotion onpromotion \
    holiday isholiday holidayflag isweekend price temperature temp rain rainmm rainfall precipitation humidity weather \
    rownames";

// Single words of a title.
const STORE_WORDS: &str = "store shop outlet branch retailer location site clinic facility pharmacy hospital \
    restaurant centre center dealer loc filiale tienda sucursal magasin loja winkel negozio werks";
const AREA_WORDS: &str = "warehouse depot dc plant agency region market territory district city town state country";
const PRODUCT_WORDS: &str = "product sku item stockcode article material part upc ean gtin barcode plu asin drug \
    medicine medication ndc commodity meal prod artikel produkt producto produit articulo artículo produto prodotto matnr";
const GROUP_WORDS: &str = "description name variant model subcategory brand family dept department category productline \
    producttype itemtype productgroup itemgroup";
const ORDER_WORDS: &str = "invoice receipt transaction order ticket basket bill txn trans prescription";
const ONE_SALE_WORDS: &str = "time row customer member card cashier";
const CODE_WORDS: &str = "id no nbr num number nr code cd key ref identifier";
const NAME_WORDS: &str = "name desc description title";
const UNITS_WORDS: &str = "units qty quantity quantities sold demand pieces pcs cases bottles packs cnt dispensed \
    distributed consumption consumed usage issued shipped";
const TAKINGS_WORDS: &str = "revenue turnover amount amt money takings gmv umsatz";
const MONEY_WORDS: &str = "dollar dollars usd eur euro euros gbp inr price cost profit margin tax discount";
const NOT_SALES_WORDS: &str = "price cost profit margin tax discount stock hand inventory forecast fcst budget plan \
    planned returned returns received per avg average min max date time id to at by in lost opening \
    closing beginning ending balance remaining available safety reorder waste wasted spoiled damaged ly previous prior lag";
/// Beside one of the [`UNITS_WORDS`], these leave no doubt that it is sales that are counted.
const PLAIN_WORDS: &str = "sales sale ordered total net gross item items line lineitem product unit number num no of \
    day daily week weekly month monthly actual ty billed invoiced delivered purchased bought requested demanded";
const MEASURE_WORDS: &str = "volume weight liters litres gallons kg";
const YEAR_WORDS: &str = "sales sale fiscal fin financial calendar cal iso report reporting trading";
const BUYER_WORDS: &str = "ship shipping billing delivery customer buyer supplier vendor origin";
/// Split off where a title runs its words together, as `QUANTITYORDERED` and `salesqty` do.
const JOINED_WORDS: [&str; 5] = ["quantity", "qty", "units", "amount", "revenue"];
const SIDE_DATE_WORDS: &str = "ship shipping delivery due expiry expiration birth created updated modified load export \
    launch open opening first last";

/// From here on, a rank is for a title that only hints at the role.
pub const BY_WORD: usize = 100;
/// From here on, it is for an area in place of a store, a group in place of a product, or money in place of units.
pub const STAND_IN: usize = 1000;
/// From here on, a column of units may as well be money.
pub const VAGUE: usize = 300;

fn place(list: &str, word: &str) -> Option<usize> {
    list.split_ascii_whitespace().position(|listed| listed == word)
}

fn split_joined(word: &str) -> Vec<&str> {
    let split = |known: &str| {
        let at_end = || Some(word.strip_suffix(known)?.len());
        word.starts_with(known).then_some(known.len()).or_else(at_end).map(|place| word.split_at(place))
    };
    match JOINED_WORDS.into_iter().find_map(split) {
        Some((first, second)) if first.len().min(second.len()) > 2 => vec![first, second],
        _ => vec![word],
    }
}

pub struct Title {
    key: String,
    /// In lower case, split at spaces, underscores and the capitals of `StockCode`.
    words: Vec<String>,
    has_currency: bool,
}

impl Title {
    pub fn new(title: &str) -> Self {
        let (mut spaced, mut previous) = (String::new(), ' ');
        for character in title.chars().take(200) {
            spaced.extend((previous.is_lowercase() && character.is_uppercase()).then_some(' '));
            spaced.push(if character.is_alphanumeric() { character } else { ' ' });
            previous = character;
        }
        let words = spaced.to_lowercase().split_whitespace().flat_map(split_joined).map(String::from).collect();
        Self { key: names::key(title), words, has_currency: title.contains(CURRENCIES) }
    }

    fn has(&self, list: &str) -> bool {
        self.words.iter().any(|word| place(list, word).is_some())
    }

    fn has_only(&self, lists: &[&str]) -> bool {
        self.words.iter().all(|word| lists.iter().any(|list| place(list, word).is_some()))
    }

    /// `Store` for `Stores`.
    pub fn singular(&self) -> Option<Self> {
        self.key.strip_suffix('s').filter(|_| self.words.len() == 1).map(Self::new)
    }

    /// Ranks `store`, then `store_id`, then `store_name`, then `sales_store_id`, but not `store_type`.
    fn rank_as(&self, nouns: &str) -> Option<usize> {
        let endings = CODE_WORDS.split(' ').map(|word| (word, 30)).chain(NAME_WORDS.split(' ').map(|word| (word, 60)));
        [("", 0)].into_iter().chain(endings).find_map(|(ending, rank)| {
            let whole = place(nouns, self.key.strip_suffix(ending)?);
            let noun = self.words.iter().rev().find(|word| *word != ending);
            Some(rank + whole.or_else(|| Some(BY_WORD + place(nouns, noun?)?))?)
        })
    }

    pub fn store_rank(&self) -> Option<usize> {
        let by_word = || self.rank_as(STORE_WORDS).map(|rank| BY_WORD + rank);
        let area = || Some(STAND_IN + self.rank_as(AREA_WORDS).filter(|_| !self.has(BUYER_WORDS))?);
        place(STORE_TITLES, &self.key).or_else(by_word).or_else(area)
    }

    /// Whether it stands in for a store, and among order lines may only say who bought.
    pub fn is_doubtful_store(&self) -> bool {
        matches!(self.key.as_str(), "name" | "customer") || self.store_rank() >= Some(STAND_IN)
    }

    pub fn product_rank(&self) -> Option<usize> {
        let group = || self.rank_as(GROUP_WORDS).filter(|&rank| rank < BY_WORD || self.has("product item"));
        self.rank_as(PRODUCT_WORDS).filter(|_| !self.has(ORDER_WORDS)).or_else(|| Some(STAND_IN + group()?))
    }

    pub fn period_rank(&self) -> Option<usize> {
        let is_date = self.has("date datetime timestamp") || (self.key.len() > 6 && self.key.ends_with("date"));
        let is_numbered = self.rank_as("week month period day").is_some() && !self.has("of per");
        let by_word = match (is_date, self.has(SIDE_DATE_WORDS)) {
            (true, false) => Some(BY_WORD),
            (true, true) => Some(STAND_IN),
            (false, _) => is_numbered.then_some(3 * BY_WORD),
        };
        let vague = || place(VAGUE_PERIOD_TITLES, &self.key).map(|rank| 2 * BY_WORD + rank);
        place(PERIOD_TITLES, &self.key).or_else(vague).or(by_word)
    }

    pub fn units_rank(&self) -> Option<usize> {
        // Clinics report what they used as "stock distributed".
        let is_other = self.has(NOT_SALES_WORDS) && !self.has("distributed dispensed");
        let titled = place(UNITS_TITLES, &self.key).map(|rank| rank + if is_other { 50 } else { 0 });
        let vague = place(VAGUE_UNITS_TITLES, &self.key).map(|rank| VAGUE + rank);
        let is_sales = self.has("sales sale sold demand");
        if self.is_money() {
            let is_takings = !is_other && (is_sales || self.has(TAKINGS_WORDS) || self.has("total"));
            (titled.or(vague).is_some() || is_takings).then_some(STAND_IN)
        } else if titled.is_none() && !is_other && self.has(UNITS_WORDS) {
            Some(if is_sales { BY_WORD } else { 2 * BY_WORD } + usize::from(self.has(MEASURE_WORDS)))
        } else {
            let is_last = |word| self.words.last().is_some_and(|last| last == word);
            titled.or(vague).or((!is_other && (is_last("sales") || is_last("volume"))).then_some(VAGUE + BY_WORD))
        }
    }

    /// Whether it counts units that need not be those sold, as `qty_baked` does.
    pub fn is_doubtful_count(&self) -> bool {
        let is_count = self.units_rank().is_some_and(|rank| (2 * BY_WORD..VAGUE).contains(&rank));
        is_count && !self.has_only(&[UNITS_WORDS, PLAIN_WORDS, ORDER_WORDS, MEASURE_WORDS])
    }

    pub fn is_money(&self) -> bool {
        let is_value = self.words.len() > 1 && self.has("value");
        self.has_currency || self.has(MONEY_WORDS) || ((is_value || self.has(TAKINGS_WORDS)) && !self.has("qty units"))
    }

    /// Whether it tells of one sale, and so names no store or product.
    pub fn describes_transaction(&self) -> bool {
        self.is_money()
            || self.is_order()
            || self.units_rank().is_some()
            || self.has(ONE_SALE_WORDS)
            || self.key == "id"
    }

    pub fn is_year(&self) -> bool {
        place(YEAR_TITLES, &self.key).is_some()
            || (self.has(YEAR_TITLES) && self.has_only(&[YEAR_TITLES, YEAR_WORDS, ORDER_WORDS, CODE_WORDS]))
    }

    /// Whether its numbers name things, and count nothing.
    pub fn is_code(&self) -> bool {
        self.words.last().is_some_and(|last| place(CODE_WORDS, last).is_some())
    }

    /// Whether it numbers the orders or receipts that the rows are lines of.
    pub fn is_order(&self) -> bool {
        let is_numbered = self.has(ORDER_WORDS) && self.is_code();
        // "Number of orders" is a count, and ends in no code word.
        (is_numbered || self.rank_as(ORDER_WORDS).is_some_and(|rank| rank < BY_WORD)) && self.key != "order"
    }

    /// Whether a column of numbers with this title is surely no store of a wide history.
    pub fn cannot_be_store(&self) -> bool {
        let is_period = [PERIOD_TITLES, VAGUE_PERIOD_TITLES].iter().any(|list| place(list, &self.key).is_some());
        let is_total = self.words.first().is_some_and(|first| first == "total") && self.units_rank().is_some();
        (is_period && self.key.len() > 2)
            || self.is_year()
            || is_total
            || self.has("price")
            || place(NOT_STORE_TITLES, &self.key).is_some()
    }

    /// What a column of numbered periods counts.
    pub fn unit(&self) -> Option<TimeUnit> {
        let inside = [
            ("week", TimeUnit::Week),
            ("wk", TimeUnit::Week),
            ("month", TimeUnit::Month),
            ("quarter", TimeUnit::Quarter),
        ];
        let inside = inside.into_iter().find(|(word, _)| self.key.contains(word)).map(|(_, unit)| unit);
        inside.or_else(|| self.words.iter().find_map(|word| TimeUnit::named(word)))
    }

    /// Whether it has any role, and if so whether the title is a usual one in full.
    pub fn is_usual(&self) -> Option<bool> {
        let ranks = [self.store_rank(), self.product_rank(), self.period_rank(), self.units_rank()];
        let in_full = [VAGUE_PERIOD_TITLES, VAGUE_UNITS_TITLES].iter().any(|list| place(list, &self.key).is_some());
        ranks.into_iter().flatten().min().map(|rank| rank < BY_WORD || in_full)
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
            let best = |rank: fn(&Title) -> Option<usize>| {
                let ranked = header.split(',').filter_map(|title| Some((rank(&Title::new(title))?, title)));
                ranked.min_by_key(|(rank, _)| *rank).map_or("", |(_, title)| title)
            };
            let roles = [Title::store_rank, Title::product_rank, Title::period_rank, Title::units_rank];
            assert_eq!(roles.map(best).join(","), expected);
        }
    }
}
