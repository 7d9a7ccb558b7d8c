//! The one table of the words by which columns are recognised. Each list says where it is used.
//!
//! The names of months, weekdays and units of time belong to the grammar of dates, in `planning::calendar`.

/// Words in lower case, separated by spaces.
#[derive(Clone, Copy)]
pub struct WordList(&'static str);

impl WordList {
    pub fn iter(self) -> impl Iterator<Item = &'static str> {
        self.0.split_ascii_whitespace()
    }

    pub fn position(self, word: &str) -> Option<usize> {
        self.iter().position(|listed| listed == word)
    }

    pub fn contains(self, word: &str) -> bool {
        self.position(word).is_some()
    }

    pub fn contains_in_any_case(self, word: &str) -> bool {
        self.iter().any(|listed| listed.eq_ignore_ascii_case(word))
    }
}

// Whole titles, as `names::key` gives them. The likeliest is first.

/// `Title::as_store`: an exact match.
pub const STORE_TITLES: WordList = WordList(
    "store storename storeid storenumber storeno storenbr storecode retailer retailerid shop shopid outlet branch \
    location locationid site name customer uniqueid outletno outletid shopno branchid",
);
/// `Title::may_name_buyer`: among order lines these may be the buyer.
pub const AMBIGUOUS_STORE_TITLES: WordList = WordList("name customer");
/// `Title::as_period`: an exact match. `Title::cannot_be_store`.
pub const PERIOD_TITLES: WordList = WordList(
    "period date weekstart weekstarting weekending weekend salesdate orderdate week weeknumber weekno wk datum \
    fecha datetime weeknum weekofyear isoweek yearweek wmyrwk kw woche semana semaine",
);
/// `Title::as_period`: a vague title. `Title::cannot_be_store`.
pub const VAGUE_PERIOD_TITLES: WordList =
    WordList("day month quarter time timestamp ds t yearmonth monthyear monat mes mois dt data");
/// `Title::is_year`, as the whole title or as one word of it.
pub const YEAR_TITLES: WordList = WordList("year yr isoyear fiscalyear calendaryear salesyear fy jahr année año ano");
/// `Title::as_units`: an exact match.
pub const UNITS_TITLES: WordList = WordList(
    "units unitssold unitsales demand quantitysold qtysold sold move quantity qty menge anzahl absatz cantidad \
    unidades quantité quantite quantità quantidade aantal",
);
/// `Title::as_units`: a vague title, which may be money.
pub const VAGUE_UNITS_TITLES: WordList =
    WordList("sales weeklysales volume value y count orders numorders actual actuals ventas ventes vendas");
/// `Title::cannot_be_store`: numeric columns of a wide history that are not stores.
pub const NOT_STORE_TITLES: WordList = WordList(
    "id row index unnamed0 hour weekday dayofweek weekdayname promo promotion onpromotion holiday isholiday \
    holidayflag isweekend price temperature temp rain rainmm rainfall precipitation humidity weather rownames",
);

// Words in the titles of stores and products. The likeliest noun is first.

/// `Title::as_store`: the noun.
pub const STORE_WORDS: WordList = WordList(
    "store shop outlet branch retailer location site clinic facility pharmacy hospital restaurant centre center \
    dealer loc filiale tienda sucursal magasin loja winkel negozio werks",
);
/// `Title::as_store`: a substitute for a store.
pub const AREA_WORDS: WordList =
    WordList("warehouse depot dc plant agency region market territory district city town state country");
/// `Title::as_store`: these rule an area out, as in `ship_city`.
pub const BUYER_WORDS: WordList = WordList("ship shipping billing delivery customer buyer supplier vendor origin");
/// `Title::as_product`: the noun.
pub const PRODUCT_WORDS: WordList = WordList(
    "product sku item stockcode article material part upc ean gtin barcode plu asin drug medicine medication ndc \
    commodity meal prod artikel produkt producto produit articulo artículo produto prodotto matnr",
);
/// `Title::as_product`: a substitute for a product.
pub const GROUP_WORDS: WordList = WordList(
    "description name variant model subcategory brand family dept department category productline producttype \
    itemtype productgroup itemgroup",
);
/// `Title::as_product`: a group in a longer title needs one of these, as in `product_family`.
pub const GROUP_QUALIFIERS: WordList = WordList("product item");
/// A suffix to any noun, as in `store_id`. `Title::is_code` and `Title::is_year`.
pub const CODE_WORDS: WordList = WordList("id no nbr num number nr code cd key ref identifier");
/// A suffix to any noun, as in `store_name`.
pub const NAME_WORDS: WordList = WordList("name desc description title");

// Words in the titles of periods.

/// `Title::as_period`: a column of dates.
pub const DATE_WORDS: WordList = WordList("date datetime timestamp");
/// `Title::as_period`: these make it the date of something other than the sale, and so a substitute.
pub const SIDE_DATE_WORDS: WordList = WordList(
    "ship shipping delivery due expiry expiration birth created updated modified load export launch open opening \
    first last",
);
/// `Title::as_period`: the noun of a numbered period.
pub const PERIOD_WORDS: WordList = WordList("week month period day");
/// `Title::as_period`: these rule a numbered period out, as in `units_per_week`.
pub const NOT_PERIOD_WORDS: WordList = WordList("of per");
/// `Title::is_year`: what may stand beside the year, as in `fiscal_year`.
pub const YEAR_WORDS: WordList = WordList("sales sale fiscal fin financial calendar cal iso report reporting trading");

// Words in the titles of quantities and money.

/// `Title::as_units`: a count.
pub const UNITS_WORDS: WordList = WordList(
    "units qty quantity quantities sold demand pieces pcs cases bottles packs cnt dispensed distributed consumption \
    consumed usage issued shipped",
);
/// `Title::as_units`: these say that a count or an amount is of sales.
pub const SALES_WORDS: WordList = WordList("sales sale sold demand");
/// `Title::as_units`: a vague match, as the last word.
pub const VAGUE_UNITS_WORDS: WordList = WordList("sales volume");
/// `Title::as_units`: a weight or a volume, which comes after a count.
pub const MEASURE_WORDS: WordList = WordList("volume weight liters litres gallons kg");
/// `Title::as_units`: these make it a figure other than sales.
pub const NOT_SALES_WORDS: WordList = WordList(
    "price cost profit margin tax discount stock hand inventory forecast fcst budget plan planned returned returns \
    received per avg average min max date time id to at by in lost opening closing beginning ending balance \
    remaining available safety reorder waste wasted spoiled damaged ly previous prior lag",
);
/// `Title::as_units`: these overrule the list above, since clinics report use as "stock distributed".
pub const DISPENSED_WORDS: WordList = WordList("distributed dispensed");
/// `Title::may_count_other_things`: beside a count, these leave no doubt that it is of sales.
pub const PLAIN_WORDS: WordList = WordList(
    "sales sale ordered total net gross item items line lineitem product unit number num no of day daily week \
    weekly month monthly actual ty billed invoiced delivered purchased bought requested demanded",
);
/// `Title::is_money`: always money.
pub const MONEY_WORDS: WordList =
    WordList("dollar dollars usd eur euro euros gbp inr price cost profit margin tax discount");
/// `Title::is_money`, unless it is counted in units. `Title::as_units`: a substitute.
pub const REVENUE_WORDS: WordList = WordList("revenue turnover amount amt money takings gmv umsatz");
/// `Title::is_money`: these make an amount a count, as in `amount_units`.
pub const NOT_MONEY_WORDS: WordList = WordList("qty units");
/// `Title::new`: split off where a title runs its words together, as in `QUANTITYORDERED`.
pub const JOINED_WORDS: WordList = WordList("quantity qty units amount revenue");

// Words in the titles of a list of transactions.

/// `Title::is_order`: the noun. `Title::as_product`: these rule a product out, as in `order_item`.
pub const ORDER_WORDS: WordList =
    WordList("invoice receipt transaction order ticket basket bill txn trans prescription");
/// `Title::is_document`, as the whole title: what accounting systems call the number of an invoice.
pub const DOCUMENT_TITLES: WordList = WordList(
    "num ref refno refnumber reference document documentno documentnumber docno docnum docnumber voucher voucherno \
    vchno belegnummer",
);
/// `Title::describes_transaction`.
pub const TRANSACTION_WORDS: WordList = WordList("time row customer member card cashier");

// Whole titles, or cells, that say whether a product could be sold. All are read by `history::status`.

/// Dropped from the start, as in `is_open`.
pub const STATUS_PREFIXES: WordList = WordList("is was had has store shop");
/// Dropped from the end, as in `stockout_flag`.
pub const STATUS_SUFFIXES: WordList = WordList("flag ind indicator yn pct percent");
/// True if the product was on the shelf.
pub const IN_STOCK_TITLES: WordList = WordList("instock available availability onshelf stockstatus");
/// True if it was not.
pub const OUT_OF_STOCK_TITLES: WordList = WordList("outofstock stockout stockouts stockedout oos soldout unavailable");
/// The days of the period on which it was not.
pub const DAYS_OUT_TITLES: WordList =
    WordList("stockoutdays stockstockoutdays daysoutofstock outofstockdays daysstockedout oosdays daysoos");
/// True if the store was open.
pub const OPEN_TITLES: WordList = WordList("open opened trading");
/// True if it was not.
pub const CLOSED_TITLES: WordList = WordList("closed");
/// The units in stock at the end of the period.
pub const ON_HAND_TITLES: WordList = WordList(
    "stock inventory inventorylevel stocklevel stockqty soh closingstock endingstock stockend closinginventory \
    endinginventory",
);
/// Before `status`, these show that it is the store that is open or closed, and not an order.
pub const STORE_STATUS_WORDS: WordList = WordList("store shop trading");

// Words in the titles of covariates.

/// `Title::is_covariate`: what is often known in advance, and moves sales.
pub const COVARIATE_WORDS: WordList = WordList(
    "price prices promo promotion promotions onpromotion promoted discount markdown deal offer coupon feature feat \
    display campaign advert holiday holidays isholiday stateholiday schoolholiday event easter christmas payday snap",
);
/// `Title::is_covariate`: these make it a result of the sales, as in `discount_amount`, or a buying price.
pub const NOT_COVARIATE_WORDS: WordList = WordList("total amount amt value revenue sales qty units cost purchase");

// Whole titles in a products file. The first is the documented one.

/// The periods from the supplier to the warehouse.
pub const ORDER_LEAD_TIME_TITLES: WordList = WordList("orderleadtime supplierleadtime leadtime");
/// The least that the supplier sells.
pub const MIN_ORDER_TITLES: WordList =
    WordList("minorder moq minimumorder minorderqty minorderquantity minimumorderqty minimumorderquantity");
/// What an order must be a multiple of.
pub const ORDER_MULTIPLE_TITLES: WordList = WordList("ordermultiple multiple orderincrement");
/// Who the order goes to.
pub const SUPPLIER_TITLES: WordList = WordList("supplier suppliername vendor vendorname");

// Words in the titles of a stock file. The likeliest is first.

/// `Title::as_on_hand`: an exact match, as `names::key` gives it.
pub const STOCK_TITLES: WordList =
    WordList("onhand stockonhand qtyonhand quantityonhand onhandqty unitsonhand endinventory stock inventory");
/// `Title::as_on_hand` and `Title::is_net_stock`: stock from which reserved units have already been taken.
pub const NET_STOCK_WORDS: WordList =
    WordList("available avail fulfillable free sellable unreserved unallocated atp verfügbar disponible");
/// `Title::as_on_hand`: any other stock.
pub const STOCK_WORDS: WordList = WordList(
    "hand onhand soh qoh unrestricted labst closing ending physical instock stock inventory balance bestand \
    lagerbestand existencias voorraad giacenza",
);
/// `Title::as_on_hand`: a count of nothing in particular, if the title has no other word.
pub const COUNT_WORDS: WordList = WordList("quantity qty menge cantidad quantité total current");
/// `Title::as_on_hand`: these make it a figure other than today's good stock.
pub const NOT_STOCK_WORDS: WordList = WordList(
    "opening beginning initial previous safety min max minimum maximum reorder target average avg projected future \
    forecast inwards outwards sold sales blocked restricted quality inspection damaged returns status type special",
);
/// A title with one of these counts no units, in a stock file or among open orders.
pub const NOT_UNITS_WORDS: WordList = WordList("date days weeks months cover rate val pct percent uom");
/// `Title::is_in_transit`: an exact match, which is read with no setting.
pub const IN_TRANSIT_TITLES: WordList = WordList("intransit onorder");
/// `Title::is_in_transit`: stock on its way.
pub const IN_TRANSIT_WORDS: WordList = WordList("incoming inbound transit intransit onorder enroute zulauf");
/// `Title::is_in_transit`: the same, after `on` or `open`.
pub const ON_ORDER_WORDS: WordList = WordList("order orders po pos purchase way");
/// `Title::may_be_in_transit`: these may be stock on its way, or something else.
pub const VAGUE_IN_TRANSIT_WORDS: WordList =
    WordList("ordered expected pending arriving awaiting awaited due outstanding po transfer pipeline");
/// `Title::is_in_transit`: these make it a customer's order.
pub const CUSTOMER_WORDS: WordList = WordList("sales customer customers outgoing outbound");
/// Before the number or the date of the period in which stock arrives, as `names::key` gives them.
pub const DUE_PREFIXES: WordList = WordList("due duein duew intransit intransitw");
/// `Title::is_reserved`: units that are on hand but not for sale.
pub const RESERVED_WORDS: WordList =
    WordList("reserved committed allocated reservations unavailable expired reserviert");
/// `Title::is_expiry`: one word, or the start of the title.
pub const EXPIRY_WORDS: WordList = WordList("expiry expiration expires exp sled bbd mhd bestbefore useby sellby");
/// `Title::is_expiry`: these make it an expected arrival, or the date of only some of the row's units.
pub const NOT_EXPIRY_WORDS: WordList =
    WordList("arrival delivery deliv receipt eta earliest next nearest oldest first");
/// `Title::is_day_of_record`: found in a list of movements.
pub const MOVEMENT_WORDS: WordList = WordList("posting pstng movement mvt bwart budat snapshot");
/// `Title::is_origin`.
pub const ORIGIN_WORDS: WordList = WordList("from source origin supplier vendor supplying issuing");
/// `Title::is_lot`: the noun. A `location` is one if another column names the store.
pub const LOT_WORDS: WordList = WordList("lot batch serial bin shelf rack aisle pallet location sloc lgort charg");
/// Beside the quantity in the header of a stock summary.
pub const VALUATION_TITLES: WordList = WordList("particulars rate value");
/// `Title::is_warehouse`: one word in the name of a location.
pub const WAREHOUSE_WORDS: WordList =
    WordList("warehouse whse wh dc depot distribution hub godown lager zentrallager almacén entrepôt magazijn");

// Words in the titles of open orders. The likeliest is first.

/// `Title::is_outstanding`: what has yet to arrive, as one word or as the start of the title.
pub const OUTSTANDING_WORDS: WordList = WordList(
    "outstanding open remaining balance pending unreceived due stilltobedelivered tobedelivered toreceive \
    tobereceived qtytoreceive",
);
/// `Title::as_ordered`.
pub const ORDERED_WORDS: WordList = WordList("ordered quantity qty units menge cantidad quantité");
/// `Title::as_ordered`: these make it another quantity than that of the order.
pub const NOT_ORDERED_WORDS: WordList =
    WordList("invoiced billed cancelled canceled rejected returned min minimum per");
/// `Title::is_received`.
pub const RECEIVED_WORDS: WordList = WordList("received delivered rcvd recd");
/// `Title::as_arrival`: the date on which an order is expected.
pub const ARRIVAL_WORDS: WordList =
    WordList("eta expected confirmed promised arrival arrives arriving due delivery deliv scheduled liefertermin");
/// `Title::as_arrival`: these make a date that of the order itself.
pub const PLACED_WORDS: WordList = WordList("po ordered created placed issued issue raised document doc ship shipped");
/// `Title::is_order_status`: the last word.
pub const ORDER_STATUS_WORDS: WordList = WordList("status state");

// Cells.

/// `history::cell::as_boolean`.
pub const TRUE_CELLS: WordList = WordList("1 true t yes y x wahr ja vrai oui verdadero si");
/// `history::cell::as_boolean`.
pub const FALSE_CELLS: WordList = WordList("0 false f no n falsch nein faux non falso");
/// `history::layout` takes a column of these for the kind of document that each row is from.
pub const DOCUMENT_CELLS: WordList = WordList("invoice receipt salesreceipt salesinvoice cashsale");
/// `history::layout` warns if an unused column has one of these.
pub const NOT_A_SALE_CELLS: WordList =
    WordList("cancelled canceled void voided refund refunded return forecast budget");
/// In an order's status, as `names::key` gives it: nothing more will come.
pub const CLOSED_ORDER_CELLS: WordList =
    WordList("closed cancelled canceled void voided rejected complete completed received fullyreceived delivered");
/// In place of a stock, as `names::key` gives it.
pub const NO_STOCK_CELLS: WordList = WordList("notstocked outofstock soldout nil");
/// After a quantity, as in `15 Nos`.
pub const UNIT_CELLS: WordList = WordList("nos no pcs pc pieces ea each unit units st stk kg kgs l ltr");
