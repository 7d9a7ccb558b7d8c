//! One system whose demand an experiment describes, with today's stock.

use crate::design::DesignFile;
use crate::design::retailers::RetailersFile;
use crate::design::{Case, Factor};
use crate::diagnostics::{Notes, Problem, quoted};
use crate::files::number::DecimalMark;
use crate::files::source::Source;
use crate::model::{Accounting, Error, Estimator, Policy, System};
use crate::planning::stock::{
    Assortment, Context, Expected, Holding, Holdings, Reader, StockFile, StockSettings, Stocked,
};
use crate::policy::Spec;
use crate::policy::allocation::hoarding;
use crate::policy::allocation::shipping::ShippingRule;
use crate::pool::{Pool, Progress};
use crate::simulation::Simulation;

/// One system with today's stock.
pub struct Situation<'a> {
    pub(super) design: &'a DesignFile,
    pub(super) case: Case<'a>,
    pub file: &'a RetailersFile,
    pub system: System,
    pub accounting: Accounting,
    pub holdings: Holdings,
    /// Without one, only the retailers' positions are known.
    pub has_stock_file: bool,
    pub(super) rules: Vec<ShippingRule>,
}

impl<'a> Situation<'a> {
    /// The positions are those of the `stock` file, or else of the retailers file.
    pub fn of(
        design: &'a DesignFile,
        product: Option<&str>,
        stock: Option<Source>,
        notes: &mut Notes,
    ) -> Result<Self, Problem> {
        let case = design.only_case(product)?;
        let file = case.file().ok_or_else(|| {
            let fix = "list the retailers in a CSV file, name it in `retailers_file`, and give it a `position` column or pass --stock";
            Problem::new("there are no inventory positions, because there is no retailers_file", fix).in_file(&design.path)
        })?;
        file.check_shipping_rules()?;
        let system = design.system(case)?;
        let has_stock_file = stock.is_some();
        let holdings = match stock {
            Some(source) => read_stock(source, case.product().or(product), file, &system, design.decimal_mark, notes)?,
            None => {
                let stores = file.positions()?.into_iter().map(|on_hand| Holding { on_hand, ..Holding::default() });
                Holdings { stores: stores.collect(), ..Holdings::default() }
            }
        };
        let rules = file.stores.iter().map(Case::shipping_rule).collect();
        Ok(Self { design, case, file, system, accounting: case.accounting(), holdings, has_stock_file, rules })
    }

    pub fn positions(&self) -> Vec<f64> {
        self.holdings.stores.iter().map(|holding| holding.on_hand + holding.total_due()).collect()
    }

    /// What the warehouse has, and is due today.
    pub fn in_warehouse(&self) -> f64 {
        let Holding { on_hand, due, .. } = &self.holdings.warehouse;
        due.iter().filter(|&&(periods, _)| periods == 0).fold(*on_hand, |sum, (_, units)| sum + units)
    }

    pub fn blame(&self, error: Error) -> Problem {
        self.design.blame(self.case, error)
    }

    /// The policy that decides in place of the paper's: the file's, or `tuned` outside the paper's model.
    pub fn policy_beyond_paper(&self) -> Option<Policy> {
        let policy: Policy = self.case.choice(Factor::Policy);
        let by_model = (!self.system.fits_paper_model()).then_some(Policy::Tuned);
        if policy.is_from_paper() { by_model } else { Some(policy) }
    }

    pub(super) fn simulation(&self, policy: Policy) -> Simulation {
        self.design.simulation(self.case).policy(policy).estimator(Estimator::Sampled)
    }

    /// `policy` after its search, which is the one that `run` makes.
    pub(super) fn tune(&self, policy: Policy, progress: Progress) -> Result<Spec, Problem> {
        let simulation = self.simulation(policy);
        simulation.check(&self.system).map_err(|error| self.blame(error))?;
        let spec = simulation.tune(&self.system, &Pool, progress);
        // `decentralized` must know which store each outstanding order is for, and a stock file does not say.
        if spec.policy == Policy::Decentralized { self.tune(Policy::Echelon, progress) } else { Ok(spec) }
    }

    /// For a policy that looks one cycle ahead, and leaves the retailers at these `positions`.
    pub(super) fn hoarding_warning(&self, positions: &[f64]) -> Option<String> {
        let store = quoted(&self.file.stores[hoarding::hoarder(&self.system, self.accounting, positions)?].name);
        Some(format!(
            "A policy that looks one cycle ahead will hoard stock at {store}: every surplus goes to the store that holds \
             most cheaply, however slowly it sells. Set policy = \"tuned\" to avoid that."
        ))
    }
}

fn read_stock(
    source: Source,
    product: Option<&str>,
    retailers: &RetailersFile,
    system: &System,
    decimal_mark: Option<DecimalMark>,
    notes: &mut Notes,
) -> Result<Holdings, Problem> {
    let stores: Vec<String> = retailers.stores.iter().map(|store| store.name.clone()).collect();
    let context = Context::new(Reader::Plan, None, &[Assortment { product, stores: &stores }]);
    let file = StockFile::read(source, None, &StockSettings::plain(decimal_mark), &context, notes)?;
    if retailers.stores.iter().any(|store| store.position.is_some()) {
        notes.add(&retailers.path, "its positions were not used, because there is a stock file");
    }
    let products = &[Stocked { product, stores: &stores, system }];
    let expected = Expected { products, source: "the retailers file", are_chosen: true, periods_since_order: 0 };
    Ok(Holdings::read(&file, expected, notes)?.remove(0))
}
