//! Programs as nested arrays, for implementations that have no parser.

use std::fmt::{self, Display};

use semoracle_kernel::Name;

/// A JSON array, string, number or boolean. `Ast::default()` is `null`.
///
/// ```
/// # use semoracle_engine as semoracle;
/// use semoracle::Ast;
///
/// let term = Ast::node("app", [Ast::node("var", ["f".into()]), Ast::node("int", [1.into()])]);
/// assert_eq!(term.to_string(), r#"["app",["var","f"],["int",1]]"#);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Ast(Option<String>);

impl Ast {
    /// An array that starts with `tag`.
    pub fn node(tag: &str, parts: impl IntoIterator<Item = Ast>) -> Ast {
        Ast::list(std::iter::once(tag.into()).chain(parts))
    }

    /// An array.
    pub fn list(items: impl IntoIterator<Item = impl Into<Ast>>) -> Ast {
        let mut text = String::with_capacity(64);
        text.push('[');
        for item in items {
            text.push_str(if text.len() > 1 { "," } else { "" });
            text.push_str(item.into().as_str());
        }
        Ast(Some(text + "]"))
    }

    pub(crate) fn as_str(&self) -> &str {
        self.0.as_deref().unwrap_or("null")
    }
}

impl Display for Ast {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

macro_rules! from_scalars {
    ($($scalar:ty)*) => {$(
        impl From<$scalar> for Ast {
            fn from(scalar: $scalar) -> Ast {
                Ast(serde_json::to_string(&scalar).ok())
            }
        }
    )*};
}

from_scalars!(&str String bool i32 u32 i64 u64 f64);

impl From<Name> for Ast {
    fn from(name: Name) -> Ast {
        name.to_string().into()
    }
}

impl<T: Into<Ast>> From<Option<T>> for Ast {
    fn from(part: Option<T>) -> Ast {
        part.map(Into::into).unwrap_or_default()
    }
}

/// [`Ast::node`], with each part converted.
///
/// ```
/// # use semoracle_engine as semoracle;
/// use semoracle::ast;
///
/// assert_eq!(ast!["lambda", "x", ast!["int", 1]].to_string(), r#"["lambda","x",["int",1]]"#);
/// ```
#[macro_export]
macro_rules! ast {
    ($tag:expr $(, $part:expr)* $(,)?) => {
        $crate::Ast::node($tag, [$($crate::deep(|| $crate::Ast::from($part))),*])
    };
}
