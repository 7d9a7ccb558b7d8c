//! `[[figure]]`: results charted against a factor.

use std::path::{Path, PathBuf};

use super::keys::{file_name, optional_text};
use super::panel::{Panel, PanelKeys};
use super::{FigureKind, Overlay};
use crate::design::Case;
use crate::diagnostics::{Notes, Problem, quoted};
use crate::experiment::Column;
use crate::files::document::Item;

/// More than these cannot be told apart on a page.
const MAX_PANELS: usize = 12;

#[derive(Debug)]
pub struct Figure {
    pub name: String,
    pub title: Option<String>,
    pub note: Option<String>,
    pub kind: FigureKind,
    pub panels: Vec<Panel>,
    pub published: Option<Overlay>,
    pub published_label: String,
    /// The systems behind published values that are already averages.
    published_systems: Option<Overlay>,
}

impl Figure {
    pub fn parse(figure: &Item, cases: &[Case], experiment: &Path, notes: &mut Notes) -> Result<Self, Problem> {
        #[rustfmt::skip]
        let [name, title, note, kind, published, published_label, published_systems, panels, shared @ ..] = figure.only([
            "name", "title", "note", "kind", "published", "published_label", "published_systems", "panel",
            "x", "y", "y_label", "x_scale", "y_scale", "series", "where",
        ])?;
        let name = file_name(figure, name)?;
        let shared = PanelKeys::new(shared);
        let kind = kind.map_or(Ok(FigureKind::Lines), Item::choice)?;
        if kind == FigureKind::Profile
            && let Some(extra) = shared.x.or(shared.series).or(panels)
        {
            let cause = format!("a profile takes no {}", quoted(&extra.key));
            return Err(extra.problem(cause, "remove it, or choose another kind"));
        }
        if published.is_none()
            && let Some(extra) = published_label.or(published_systems)
        {
            let cause = format!("{} needs `published`", quoted(&extra.key));
            return Err(extra.problem(cause, "add that, or remove this"));
        }
        let panels: Vec<Panel> = match panels.map(Item::members).transpose()? {
            None => vec![Panel::of_keys(figure, kind, PanelKeys::default(), shared, cases)?],
            Some(panels) if panels.len() > MAX_PANELS => {
                let cause = format!("the figure has more than the limit of {MAX_PANELS} panels");
                return Err(figure.problem(cause, "split it"));
            }
            Some(panels) => {
                panels.iter().map(|panel| Panel::parse(panel, kind, shared, cases)).collect::<Result<_, _>>()?
            }
        };
        let mut read = |key: Option<&Item>, values: &[Column], what: &str| {
            let Some(path) = optional_text(key)? else { return Ok(None) };
            let path = experiment.parent().unwrap_or(Path::new("")).join(path);
            if !path.exists() {
                notes.add(
                    experiment,
                    format_args!("{name} is drawn without {what}, because {} was not found", path.display()),
                );
                return Ok(None);
            }
            Overlay::read(&path, &panels, values, notes).map(Some)
        };
        let values: Vec<Column> = panels.iter().flat_map(|panel| panel.y.clone()).collect();
        Ok(Self {
            title: optional_text(title)?,
            note: optional_text(note)?,
            kind,
            published: read(published, &values, "published values")?,
            published_label: optional_text(published_label)?.unwrap_or_else(|| "published".into()),
            published_systems: read(published_systems, &[], "a check of its systems")?,
            name,
            panels,
        })
    }

    /// The systems that the published values come from, if they are known.
    pub fn published_systems(&self) -> Option<&Overlay> {
        let published = self.published.as_ref()?;
        let systems = self.published_systems.as_ref().unwrap_or(published);
        (!systems.is_averaged).then_some(systems)
    }

    /// Every file that was read for it.
    pub fn inputs(&self) -> impl Iterator<Item = PathBuf> {
        self.published.iter().chain(&self.published_systems).map(Overlay::path)
    }
}
