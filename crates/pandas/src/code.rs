//! A piece of a formula in Python, which knows when it needs brackets.

use notebook::Kind;

/// How tightly Python's operators hold their arguments.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Binding {
    Comparison,
    Or,
    And,
    Sum,
    Product,
    Sign,
    Closed,
}

#[derive(Clone)]
pub struct Code {
    pub text: String,
    pub binding: Binding,
    /// `None` for a bare NULL.
    pub kind: Option<Kind>,
    /// It is one value, and not a Series.
    pub is_constant: bool,
}

impl Code {
    /// A Series that needs no brackets.
    pub fn series(text: String, kind: impl Into<Option<Kind>>) -> Self {
        Self {
            text,
            binding: Binding::Closed,
            kind: kind.into(),
            is_constant: false,
        }
    }

    pub fn constant(text: String, kind: impl Into<Option<Kind>>) -> Self {
        Self {
            is_constant: true,
            ..Self::series(text, kind)
        }
    }

    pub fn is_null(&self) -> bool {
        self.is_constant && self.kind.is_none()
    }

    pub fn is(&self, test: fn(Kind) -> bool) -> bool {
        self.kind.is_some_and(test)
    }

    fn bracketed(&self, is_needed: bool) -> String {
        if is_needed {
            return format!("({})", self.text);
        }
        self.text.clone()
    }

    /// Ready for a dot to follow.
    pub fn closed(&self) -> String {
        self.bracketed(self.binding < Binding::Closed)
    }

    /// With a method's call, or the like, after it.
    pub fn then(&self, rest: &str, kind: impl Into<Option<Kind>>) -> Self {
        Self::series(self.closed() + rest, kind)
    }

    pub fn prefixed(&self, sign: char) -> Self {
        Self {
            text: format!("{sign}{}", self.closed()),
            binding: Binding::Sign,
            ..self.clone()
        }
    }

    pub fn infix(&self, sign: &str, other: &Self, kind: impl Into<Option<Kind>>) -> Self {
        let binding = match sign {
            "|" => Binding::Or,
            "&" => Binding::And,
            "+" | "-" => Binding::Sum,
            "*" | "/" | "//" => Binding::Product,
            _ => Binding::Comparison,
        };
        let would_chain = binding == Binding::Comparison && self.binding == binding;
        let left = self.bracketed(self.binding < binding || would_chain);
        let right = other.bracketed(other.binding <= binding);
        Self {
            binding,
            ..Self::series(format!("{left} {sign} {right}"), kind)
        }
    }
}
