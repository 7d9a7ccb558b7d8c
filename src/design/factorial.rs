//! The `[factors]` table, expanded into every combination.

use std::collections::{HashMap, HashSet};
use std::path::Path;
use std::sync::Arc;

use super::case::{Case, FactorSetting, Picks, check_count};
use super::factor::{Factor, Level};
use super::products;
use super::retailers::{DemandSource, RetailersFile};
use crate::diagnostics::{Notes, Problem, quoted};
use crate::files::document::{Item, Value};
use crate::files::sheet::DecimalSetting;
use crate::model::Rounded;

/// The keys that belong above `[factors]`.
pub const SETTINGS: [&str; 6] = ["seed", "periods", "replications", "first_system", "decimal_mark", "common_demands"];

#[derive(Debug)]
pub struct Design {
    /// Each factor's default, in the order of [`Factor::ALL`], and then the levels that the file gives.
    settings: Vec<FactorSetting>,
    picks: Vec<Picks>,
    /// The line of the `[factors]` heading.
    pub line: u64,
}

impl Design {
    /// Retailers files are found relative to the `experiment` file. If they describe the `demand`, each of their
    /// products is a system of its own.
    pub fn parse(
        factors: &Item,
        experiment: &Path,
        demand: DemandSource,
        decimal: DecimalSetting,
        notes: &mut Notes,
    ) -> Result<Self, Problem> {
        let defaults = Factor::ALL.map(|factor| FactorSetting { level: factor.default(), line: None });
        let mut parser =
            Parser { experiment, demand, decimal, notes, settings: defaults.into(), files: HashMap::new() };
        let tree = parser.table(factors)?.node;
        check_count(tree.count()).map_err(|problem| problem.on_line(factors.line))?;
        let picks = (0..tree.count()).map(|index| {
            let mut picks = Factor::ALL.map(|factor| factor as u32);
            tree.pick(index, &mut picks);
            picks
        });
        let mut picks = picks.collect();
        let mut settings = parser.settings;
        if demand == DemandSource::InFile {
            picks = products::expand(picks, &mut settings).map_err(|problem| problem.on_line(factors.line))?;
        }
        Ok(Self { picks, settings, line: factors.line })
    }

    pub fn len(&self) -> usize {
        self.picks.len()
    }

    pub fn case(&self, index: usize, first_number: u64) -> Case<'_> {
        Case::new(first_number + index as u64, &self.settings, &self.picks[index])
    }

    pub fn retailers_files(&self) -> impl Iterator<Item = &RetailersFile> {
        self.settings.iter().filter_map(|setting| match &setting.level {
            Some(Level::File(_, file)) => Some(&**file),
            _ => None,
        })
    }
}

enum Node {
    /// An index into the settings.
    Level(Factor, u32),
    /// A list: each member in turn, with the number of combinations up to its end.
    Any(Vec<(u64, Node)>),
    /// A table: its entries crossed, the last varying fastest, and the number of combinations.
    All(Vec<Node>, u64),
}

impl Node {
    fn count(&self) -> u64 {
        match self {
            Self::Level(..) => 1,
            Self::Any(members) => members.last().map_or(0, |&(end, _)| end),
            Self::All(_, count) => *count,
        }
    }

    /// Writes combination number `index` into `picks`.
    fn pick(&self, mut index: u64, picks: &mut Picks) {
        match self {
            Self::Level(factor, setting) => picks[*factor as usize] = *setting,
            Self::Any(members) => {
                let (end, member) = &members[members.partition_point(|&(end, _)| end <= index)];
                member.pick(index - (end - member.count()), picks);
            }
            Self::All(entries, _) => {
                for entry in entries.iter().rev() {
                    entry.pick(index % entry.count(), picks);
                    index /= entry.count();
                }
            }
        }
    }
}

/// A node, and a line on which each of the factors under it is set.
struct Parsed {
    node: Node,
    lines: [Option<u64>; Factor::ALL.len()],
}

struct Parser<'a> {
    experiment: &'a Path,
    demand: DemandSource,
    decimal: DecimalSetting,
    notes: &'a mut Notes,
    settings: Vec<FactorSetting>,
    files: HashMap<String, Arc<RetailersFile>>,
}

impl Parser<'_> {
    fn table(&mut self, table: &Item) -> Result<Parsed, Problem> {
        if table.entries()?.is_empty() {
            return Err(
                table.problem(format!("{} has an empty table", quoted(&table.key)), "set at least one factor in it")
            );
        }
        let mut entries = Vec::new();
        let mut lines = Factor::ALL.map(|_| None);
        for entry in table.entries()? {
            let parsed = self.entry(entry)?;
            for factor in Factor::ALL {
                if let (Some(first), Some(second)) = (lines[factor as usize], parsed.lines[factor as usize]) {
                    let cause = format!("the factor `{}` is given twice, on lines {first} and {second}", factor.name());
                    return Err(
                        Problem::new(cause, "keep one; a symbol such as N counts as its factor").on_line(second)
                    );
                }
                lines[factor as usize] = lines[factor as usize].or(parsed.lines[factor as usize]);
            }
            entries.push(parsed.node);
        }
        let count = entries.iter().map(Node::count).fold(1, u64::saturating_mul);
        Ok(Parsed { node: Node::All(entries, count), lines })
    }

    fn entry(&mut self, entry: &Item) -> Result<Parsed, Problem> {
        let is_table = |item: &Item| matches!(item.value, Value::Table(_));
        let factor = Factor::named(&entry.key);
        let members = entry.members()?;
        // The name of a list of tables is free, and so may be a factor's.
        let is_linked = is_table(&members[0]) && (factor.is_none() || !is_table(entry));
        let mut nodes = Vec::new();
        let mut lines = Factor::ALL.map(|_| None);
        let mut count = 0u64;
        for member in members {
            let node = if is_linked {
                let parsed = self.table(member)?;
                for (line, found) in lines.iter_mut().zip(parsed.lines) {
                    *line = line.or(found);
                }
                parsed.node
            } else {
                let factor = factor.ok_or_else(|| unknown_factor(entry))?;
                lines[factor as usize] = Some(entry.line);
                self.level(factor, member)?
            };
            count = count.saturating_add(node.count());
            nodes.push((count, node));
        }
        self.note_repeats(entry, members);
        Ok(Parsed { node: Node::Any(nodes), lines })
    }

    fn level(&mut self, factor: Factor, item: &Item) -> Result<Node, Problem> {
        if factor == Factor::ProductsFile && self.demand == DemandSource::InFile {
            let cause = "`products_file` is for `backtest` and `replenish`; a simulation has no supplier's terms, and one lead time and order cost for all of a system";
            return Err(item.problem(cause, "remove it, and list each product's factors in a table of its own"));
        }
        let level = match factor.read(item)? {
            Some(level) => level,
            None => self.file(item)?,
        };
        self.settings.push(FactorSetting { level: Some(level), line: Some(item.line) });
        Ok(Node::Level(factor, self.settings.len() as u32 - 1))
    }

    fn file(&mut self, item: &Item) -> Result<Level, Problem> {
        let given = item.text()?;
        if !self.files.contains_key(given) {
            let path = self.experiment.parent().unwrap_or(Path::new("")).join(given);
            if !path.exists() || path.is_dir() {
                let cause = format!("the retailers file {} was not found", path.display());
                return Err(item.problem(cause, "give its path relative to the experiment file"));
            }
            let file = RetailersFile::read(&path, self.demand, self.decimal, self.notes)?;
            self.files.insert(given.into(), Arc::new(file));
        }
        Ok(Level::File(given.into(), self.files[given].clone()))
    }

    /// `[0,2, 0,4]` is valid TOML, so decimal commas usually show as a repeated level.
    fn note_repeats(&mut self, entry: &Item, members: &[Item]) {
        let mut seen = HashSet::new();
        let mut numbers = members
            .iter()
            .filter(|member| matches!(member.value, Value::Integer(_) | Value::Float(_)))
            .flat_map(Item::number);
        if let Some(repeat) = numbers.find(|number| !seen.insert(number.to_bits())) {
            let line = entry.line;
            let key = &entry.key;
            let repeat = Rounded(repeat);
            self.notes.add(
                self.experiment,
                format_args!("line {line}: {key} lists {repeat} twice; a comma separates levels, so write 0.5 for 0,5"),
            );
        }
    }
}

fn unknown_factor(entry: &Item) -> Problem {
    if SETTINGS.contains(&entry.key.as_str()) {
        return entry.problem(format!("{} is not a factor", quoted(&entry.key)), "move it above [factors]");
    }
    entry.unknown_key(&Factor::spellings())
}
