//! The steps that are nothing but formulas. One that is listed here runs, and exports, with no more
//! code.

use super::Lower;
use crate::steps::Step;

macro_rules! plain_formulas {
    ($($step:ident),*) => {
        /// A pattern for the steps that have [`Step::formulas`].
        #[macro_export]
        macro_rules! any_plain_formula {
            () => { $(Step::$step(_))|* };
        }

        impl Step {
            /// Its formulas, if they are all there is to it.
            pub fn formulas(&self) -> Option<&dyn Lower> {
                match self {
                    $(Self::$step(step) => Some(&**step),)*
                    _ => None,
                }
            }
        }
    };
}

plain_formulas! {
    MarkMissing, Trim, ChangeCase, ReplaceText, TextPart, CombineText, MapValues, Round
}
