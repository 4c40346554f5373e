//! Typed options. The name, type, default, range and description of an option stand in one place,
//! an [`options!`](crate::options) block, from which the struct, the checks and the help are made.

use std::fmt::Debug;
use std::ops::RangeInclusive;

use super::value::{Domain, Value};

/// All there is to know about one option.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct OptionSpec {
    /// Its key in a configuration.
    pub name: &'static str,
    /// Its doc comment, on one line.
    pub description: String,
    /// Its value where a configuration gives none.
    pub default: Value,
    /// The values it takes.
    pub domain: Domain,
}

impl OptionSpec {
    /// Called by `options!`. Panics if the default lies outside the range.
    #[doc(hidden)]
    pub fn new<T: OptionType>(
        name: &'static str,
        doc_lines: &[&str],
        default: T,
        range: Option<RangeInclusive<T>>,
    ) -> Self {
        let (default, domain) = (default.to_value(), T::domain(range));
        assert!(domain.admit(&default).is_some(), "the default of `{name}` is not {domain}");
        let words: Vec<_> = doc_lines.iter().flat_map(|line| line.split_whitespace()).collect();
        Self { name, description: words.join(" "), default, domain }
    }
}

/// A struct of options. Implement it through [`options!`](crate::options) only.
pub trait Options: Copy + Debug + Default {
    /// The options, in the order of the fields.
    fn specs() -> Vec<OptionSpec>;

    /// The struct with these values, one for each spec, or `None` if one has the wrong type.
    fn from_values(values: &[Value]) -> Option<Self>;
}

/// The type of an option: `bool`, `u32`, `u64`, `usize`, `f64` or an enum. Implement it through
/// [`choices!`](crate::choices) only.
pub trait OptionType: Sized {
    /// The values of this type; for a number, those within `range`.
    fn domain(range: Option<RangeInclusive<Self>>) -> Domain;

    /// This value as a configuration holds it.
    fn to_value(self) -> Value;

    /// The inverse of [`to_value`](Self::to_value).
    fn from_value(value: &Value) -> Option<Self>;
}

impl OptionType for bool {
    fn domain(_: Option<RangeInclusive<Self>>) -> Domain {
        Domain::Bool
    }

    fn to_value(self) -> Value {
        Value::Bool(self)
    }

    fn from_value(value: &Value) -> Option<Self> {
        if let Value::Bool(value) = *value { Some(value) } else { None }
    }
}

macro_rules! number_type {
    ($($number:ty => $kind:ident),*) => {$(
        impl OptionType for $number {
            fn domain(range: Option<RangeInclusive<Self>>) -> Domain {
                let (min, max) = range.map_or((Self::MIN, Self::MAX), RangeInclusive::into_inner);
                Domain::$kind(min as _..=max as _)
            }

            fn to_value(self) -> Value {
                Value::$kind(self as _)
            }

            fn from_value(value: &Value) -> Option<Self> {
                if let Value::$kind(value) = *value { Self::try_from(value).ok() } else { None }
            }
        }
    )*};
}

number_type!(u32 => Integer, u64 => Integer, usize => Integer, f64 => Float);

/// Declares a struct of options: for each a description, a type, a default and, for a number, a range.
///
/// ```
/// bisat_core::options! {
///     /// Options of a technique.
///     pub struct Effort {
///         /// Longer clauses are skipped.
///         max_size: u32 = 20, 2..=1000;
///         /// Whether learnt clauses are visited too.
///         learnt: bool = false;
///     }
/// }
/// assert_eq!(Effort::default().max_size, 20);
/// ```
#[macro_export]
macro_rules! options {
    (@range) => { ::core::option::Option::None };
    (@range $range:expr) => { ::core::option::Option::Some($range) };
    (
        $(#[$attribute:meta])*
        $visibility:vis struct $name:ident {$(
            $(#[doc = $doc:literal])+
            $field:ident: $type:ty = $default:expr $(, $range:expr)?;
        )*}
    ) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq)]
        $visibility struct $name {$(
            $(#[doc = $doc])+
            pub $field: $type,
        )*}

        impl ::core::default::Default for $name {
            fn default() -> Self {
                Self { $($field: $default,)* }
            }
        }

        impl $crate::config::Options for $name {
            fn specs() -> ::std::vec::Vec<$crate::config::OptionSpec> {
                ::std::vec![$($crate::config::OptionSpec::new::<$type>(
                    ::core::stringify!($field),
                    &[$($doc),+],
                    $default,
                    $crate::options!(@range $($range)?),
                )),*]
            }

            fn from_values(values: &[$crate::config::Value]) -> ::core::option::Option<Self> {
                let [$($field),*] = values else { return ::core::option::Option::None };
                ::core::option::Option::Some(Self {
                    $($field: $crate::config::OptionType::from_value($field)?,)*
                })
            }
        }
    };
}

/// Declares an enum whose variants a configuration picks by name, for use in [`options!`](crate::options).
///
/// ```
/// bisat_core::choices! {
///     /// Which clauses come first.
///     pub enum Order {
///         /// The shortest.
///         Size = "size",
///         /// The newest.
///         Age = "age",
///     }
/// }
/// assert_eq!(Order::Age.name(), "age");
/// ```
#[macro_export]
macro_rules! choices {
    (
        $(#[$attribute:meta])*
        $visibility:vis enum $name:ident {
            $($(#[$variant_attribute:meta])* $variant:ident = $text:literal),+ $(,)?
        }
    ) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, Eq, PartialEq)]
        $visibility enum $name {
            $($(#[$variant_attribute])* $variant,)+
        }

        impl $name {
            /// The name of this choice in a configuration.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $text,)+
                }
            }
        }

        impl $crate::config::OptionType for $name {
            fn domain(
                _: ::core::option::Option<::core::ops::RangeInclusive<Self>>,
            ) -> $crate::config::Domain {
                $crate::config::Domain::Choice(&[$($text),+])
            }

            fn to_value(self) -> $crate::config::Value {
                $crate::config::Value::Name(self.name().into())
            }

            fn from_value(value: &$crate::config::Value) -> ::core::option::Option<Self> {
                match value {
                    $($crate::config::Value::Name(name) if name == $text => {
                        ::core::option::Option::Some(Self::$variant)
                    })+
                    _ => ::core::option::Option::None,
                }
            }
        }
    };
}
