//! What a cell says beside its result, and the offers that go with that.

use crate::document::{FORMAT, MADE_IN};
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

/// Something that a step tells the user, perhaps with an offer.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Note {
    pub text: String,
    pub tone: Tone,
    pub action: Option<Action>,
}

/// How much a note matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Tone {
    Plain,
    Warning,
    /// A next step that follows from the data.
    Suggestion,
}

/// One click that mends what a note is about.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Action {
    pub label: String,
    /// The step to add; empty to change this cell's own settings. See also [`Self::above`] and
    /// [`Self::steps`].
    pub step: String,
    /// JSON text.
    pub settings: String,
}

const ABOVE: char = '^';
const THEN: &str = "+";

impl Action {
    /// If it changes the nearest step of some kind that the cell reads from, that step's id.
    pub fn above(&self) -> Option<&str> {
        self.step.strip_prefix(ABOVE)
    }

    /// The steps that it adds, in order, each with its settings.
    pub fn steps(&self) -> Vec<(&str, Json)> {
        match serde_json::from_str(&self.settings).unwrap_or_default() {
            Json::Array(each) => self.step.split(THEN).zip(each).collect(),
            only => vec![(&self.step, only)],
        }
    }
}

impl Note {
    /// A note that only informs.
    pub fn plain(text: impl Into<String>) -> Self {
        Self {
            text: text.into(),
            tone: Tone::Plain,
            action: None,
        }
    }

    /// A note that the result may mislead.
    pub fn warning(text: impl Into<String>) -> Self {
        Self {
            tone: Tone::Warning,
            ..Self::plain(text)
        }
    }

    /// A step that is worth taking next.
    pub fn suggestion(label: &str, step: &str, settings: Json) -> Self {
        Self::plain("")
            .adds(label, step, settings)
            .into_suggestion()
    }

    /// Several steps that are worth taking next, each on the table of the one before.
    pub fn suggestion_of_steps(label: &str, steps: &[(&str, Json)]) -> Self {
        let (ids, settings): (Vec<&str>, Vec<Json>) = steps.iter().cloned().unzip();
        Self::suggestion(label, &ids.join(THEN), Json::Array(settings))
    }

    /// Makes its offer one of the next steps.
    pub fn into_suggestion(self) -> Self {
        Self {
            tone: Tone::Suggestion,
            ..self
        }
    }

    /// Adds an offer to change the cell's own settings.
    pub fn sets(self, label: &str, settings: Json) -> Self {
        self.adds(label, "", settings)
    }

    /// Adds an offer to let a cell of an earlier format make today's automatic choices.
    pub fn offers_the_newest(self, label: &str) -> Self {
        self.sets(label, serde_json::json!({ MADE_IN: FORMAT }))
    }

    /// Adds an offer to change the settings of the nearest such step above.
    pub fn sets_above(self, label: &str, step: &str, settings: Json) -> Self {
        self.adds(label, &format!("{ABOVE}{step}"), settings)
    }

    /// Adds an offer of another step.
    pub fn adds(self, label: &str, step: &str, settings: Json) -> Self {
        Self {
            action: Some(Action {
                label: label.into(),
                step: step.into(),
                settings: settings.to_string(),
            }),
            ..self
        }
    }
}
