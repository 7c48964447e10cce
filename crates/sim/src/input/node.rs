//! One view of JSON and TOML values that keeps each number's text and each value's place.
//!
//! JSON is opened one level at a time, so a large instance never exists as a tree.

use std::borrow::Cow;
use std::fmt;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::{InputError, Range, Source, json, nesting, quote, typography, unknown};
use crate::{Integer, Rational, number};

/// TOML is parsed into a tree, which takes many times the room of its text.
const MAX_TOML_BYTES: usize = 1 << 20;

/// A file whose syntax is sound.
pub struct Document<'a> {
    source: &'a Source,
    root: Root<'a>,
}

enum Root<'a> {
    Json(&'a str),
    Toml(Spanned<DeValue<'a>>),
}

impl<'a> Document<'a> {
    /// Parses JSON.
    ///
    /// # Errors
    ///
    /// If the syntax is wrong, or the nesting or a list is past its limit.
    pub fn json(source: &'a Source) -> Result<Self, InputError> {
        Ok(Self { source, root: Root::Json(json::parse(source)?) })
    }

    /// Parses TOML.
    ///
    /// # Errors
    ///
    /// If the syntax is wrong, or the size or the nesting is past its limit.
    pub fn toml(source: &'a Source) -> Result<Self, InputError> {
        if source.text().len() > MAX_TOML_BYTES {
            let cause = format!("a TOML file may have at most {} MiB", MAX_TOML_BYTES >> 20);
            return Err(InputError::new(source.name(), cause));
        }
        nesting::check_toml(source)?;
        let table = DeTable::parse(source.text()).map_err(|error| {
            let offset = error.span().map_or(0, |span| span.start);
            let (offset, cause) = if source.text().trim_start().starts_with('{') {
                (offset, "this is JSON")
            } else {
                typography::in_toml_line(source.text(), offset).unwrap_or((offset, error.message()))
            };
            source.error_at(offset, format!("not valid TOML: {cause}"))
        })?;
        let root = Spanned::new(0..0, DeValue::Table(table.into_inner()));
        Ok(Self { source, root: Root::Toml(root) })
    }

    /// The top value.
    pub fn root(&self) -> Node<'_> {
        let value = match &self.root {
            Root::Json(raw) => Value::Json(raw),
            Root::Toml(value) => Value::Toml(value),
        };
        Node { source: self.source, value }
    }
}

/// One value in a [`Document`].
#[derive(Clone, Copy)]
pub struct Node<'a> {
    source: &'a Source,
    value: Value<'a>,
}

#[derive(Clone, Copy)]
enum Value<'a> {
    Json(&'a str),
    Toml(&'a Spanned<DeValue<'a>>),
    TomlKey(&'a Spanned<Cow<'a, str>>),
}

impl<'a> Node<'a> {
    fn offset(&self) -> usize {
        match self.value {
            Value::Json(raw) => raw.as_ptr().addr() - self.source.text().as_ptr().addr(),
            Value::Toml(value) => value.span().start,
            Value::TomlKey(key) => key.span().start,
        }
    }

    fn child(&self, value: Value<'a>) -> Self {
        Self { source: self.source, value }
    }

    /// The length of the whole file, in bytes.
    #[doc(hidden)]
    pub fn file_bytes(&self) -> usize {
        self.source.text().len()
    }

    /// An error that points at this value.
    pub fn error(&self, cause: impl fmt::Display) -> InputError {
        self.source.error_at(self.offset(), cause)
    }

    /// An error that points at a byte inside this quoted string.
    pub fn error_inside(&self, offset: usize, cause: impl fmt::Display) -> InputError {
        self.source.error_at(self.offset() + 1 + offset, cause)
    }

    /// Whether this is a JSON object or a TOML table.
    pub fn is_table(&self) -> bool {
        match self.value {
            Value::Json(raw) => raw.starts_with('{'),
            Value::Toml(value) => value.get_ref().is_table(),
            Value::TomlKey(_) => false,
        }
    }

    /// Whether this is a list.
    pub fn is_list(&self) -> bool {
        match self.value {
            Value::Json(raw) => raw.starts_with('['),
            Value::Toml(value) => value.get_ref().is_array(),
            Value::TomlKey(_) => false,
        }
    }

    fn is_null(&self) -> bool {
        matches!(self.value, Value::Json(raw) if raw == "null")
    }

    /// The items of a list.
    ///
    /// # Errors
    ///
    /// If this is no list.
    pub fn items(&self) -> Result<Vec<Self>, InputError> {
        let items = match self.value {
            Value::Json(raw) if self.is_list() => {
                let items = json::children(raw);
                Some(items.into_iter().map(|raw| self.child(Value::Json(raw))).collect())
            }
            Value::Toml(value) => (value.get_ref().as_array())
                .map(|items| items.iter().map(|item| self.child(Value::Toml(item))).collect()),
            _ => None,
        };
        items.ok_or_else(|| self.error("expected a list in [ ]"))
    }

    /// The items of a list that may hold `most` of them. `what` names them, in the plural.
    ///
    /// # Errors
    ///
    /// If this is no list, or at the first item too many.
    #[doc(hidden)]
    pub fn items_up_to(&self, most: usize, what: &str) -> Result<Vec<Self>, InputError> {
        let items = self.items()?;
        match items.get(most) {
            Some(extra) => Err(extra.error(format!("there may be at most {most} {what}"))),
            None => Ok(items),
        }
    }

    /// The items of a list, or this value alone.
    ///
    /// # Errors
    ///
    /// None at present.
    pub fn one_or_many(&self) -> Result<Vec<Self>, InputError> {
        if self.is_list() { self.items() } else { Ok(vec![*self]) }
    }

    /// The keys and values of a table, in the file's order.
    ///
    /// # Errors
    ///
    /// If this is no table.
    pub fn entries(&self) -> Result<Vec<(Self, Self)>, InputError> {
        let pair = |key, value| (self.child(key), self.child(value));
        let entries = match self.value {
            Value::Json(raw) if self.is_table() => {
                let parts = json::children(raw);
                Some(parts.chunks(2).map(|p| pair(Value::Json(p[0]), Value::Json(p[1]))).collect())
            }
            Value::Toml(value) => value.get_ref().as_table().map(|table| {
                table.iter().map(|(k, v)| pair(Value::TomlKey(k), Value::Toml(v))).collect()
            }),
            _ => None,
        };
        entries.ok_or_else(|| self.error("expected keys with values, as in { }"))
    }

    /// A table whose keys are all among `known`, in any letter case. `null` counts as absent.
    ///
    /// # Errors
    ///
    /// If this is no table, or a key is unknown or given twice.
    pub fn table(&self, known: &'static [&'static str]) -> Result<Table<'a>, InputError> {
        let mut values = vec![None; known.len()];
        for (key, value) in self.entries()? {
            let slot = &mut values[key.choice("key", known)?];
            if slot.replace(value).is_some() {
                return Err(key.error(format!("the key {} is given twice", quote(&key.text()?))));
            }
        }
        Ok(Table { node: *self, known, values })
    }

    /// The value of one key, whatever other keys the table has.
    ///
    /// # Errors
    ///
    /// If this is no table, or a key cannot be decoded.
    pub fn peek(&self, name: &str) -> Result<Option<Self>, InputError> {
        for (key, value) in self.entries()? {
            if key.text()?.trim().eq_ignore_ascii_case(name) {
                return Ok(Some(value));
            }
        }
        Ok(None)
    }

    /// The text of a string, or of a number as it is written.
    ///
    /// # Errors
    ///
    /// If this is neither, or its letters depend on an unknown code page.
    pub fn text(&self) -> Result<Cow<'a, str>, InputError> {
        let text = match self.value {
            Value::Json(_) if self.is_table() || self.is_list() => None,
            Value::Json(raw) => match raw {
                bare if !bare.starts_with('"') => Some(bare.into()),
                plain if !plain.contains('\\') => Some(plain[1..plain.len() - 1].into()),
                escaped => serde_json::from_str::<String>(escaped).ok().map(Cow::Owned),
            },
            Value::Toml(value) => match value.get_ref() {
                DeValue::String(text) => Some(text.as_ref().into()),
                DeValue::Integer(integer) if integer.radix() == 10 => Some(integer.as_str().into()),
                DeValue::Float(float) => Some(float.as_str().into()),
                _ => None,
            },
            Value::TomlKey(key) => Some(key.get_ref().as_ref().into()),
        };
        if self.source.is_guessed && text.as_ref().is_some_and(|text| !text.is_ascii()) {
            return Err(self.error("this text is in an unknown code page; save the file as UTF-8"));
        }
        text.ok_or_else(|| self.error("expected a number or a quoted text"))
    }

    /// The position of this word among `known`, in any letter case.
    ///
    /// # Errors
    ///
    /// If it is none of them. The message suggests the nearest.
    pub fn choice(&self, what: &str, known: &[&str]) -> Result<usize, InputError> {
        let word = self.text()?;
        let trimmed = word.trim();
        let position = known.iter().position(|name| trimmed.eq_ignore_ascii_case(name));
        position.ok_or_else(|| self.error(unknown(what, &word, known)))
    }

    /// An exact number, quoted or not.
    ///
    /// # Errors
    ///
    /// As [`number::parse`], with the place.
    pub fn number(&self) -> Result<Rational, InputError> {
        number::parse(&self.text()?).map_err(|cause| self.error(cause))
    }

    fn number_in(&self, range: Range<'_>) -> Result<Rational, InputError> {
        range.check(self.number()?).map_err(|cause| self.error(cause))
    }

    /// A number above 0. `what` names it in the error, as in "a size".
    ///
    /// # Errors
    ///
    /// If this is no such number.
    pub fn positive(&self, what: &str) -> Result<Rational, InputError> {
        self.number_in(Range::Positive(what))
    }

    /// A time, which is not negative.
    ///
    /// # Errors
    ///
    /// If this is no such number.
    pub fn time(&self) -> Result<Rational, InputError> {
        self.number_in(Range::Time)
    }

    /// A speed, which is at least 1.
    ///
    /// # Errors
    ///
    /// If this is no such number.
    pub fn speed(&self) -> Result<Rational, InputError> {
        self.number_in(Range::Speed)
    }

    /// A whole number, 0 or more.
    ///
    /// # Errors
    ///
    /// If this is no such number.
    pub fn count(&self) -> Result<Integer, InputError> {
        Ok(self.number_in(Range::Count)?.floor())
    }

    /// The version in a format tag such as `jamsearch-ladder/1`, up to the `newest` known.
    ///
    /// # Errors
    ///
    /// If the tag is of another kind, or newer.
    pub fn format_version(&self, kind: &str, newest: u32) -> Result<u32, InputError> {
        let tag = self.text()?.trim().to_lowercase();
        let version = tag.strip_prefix(kind).and_then(|rest| rest.strip_prefix('/'));
        match version.and_then(|version| version.parse::<u32>().ok()) {
            Some(version) if version > newest => Err(self.error(format!(
                "this file has the newer format {tag}, and this program reads up to \
                 {kind}/{newest}; upgrade jamsearch"
            ))),
            Some(version @ 1..) => Ok(version),
            _ => Err(self.error(format!("expected the format {kind}/1, not {}", quote(&tag)))),
        }
    }
}

/// A table whose keys have been checked.
pub struct Table<'a> {
    node: Node<'a>,
    known: &'static [&'static str],
    values: Vec<Option<Node<'a>>>,
}

impl<'a> Table<'a> {
    /// The value of an optional key.
    pub fn get(&self, key: &str) -> Option<Node<'a>> {
        let position = self.known.iter().position(|name| *name == key)?;
        self.values[position].filter(|value| !value.is_null())
    }

    /// The value of a key that must be there.
    ///
    /// # Errors
    ///
    /// If the key is absent or `null`.
    pub fn require(&self, key: &str) -> Result<Node<'a>, InputError> {
        self.get(key).ok_or_else(|| self.node.error(format!("the key `{key}` is missing")))
    }

    /// The items of an optional list.
    ///
    /// # Errors
    ///
    /// If the value is no list.
    pub fn list(&self, key: &str) -> Result<Vec<Node<'a>>, InputError> {
        self.get(key).map_or(Ok(Vec::new()), |node| node.items())
    }

    /// The value of the key `count`, which defaults to 1.
    ///
    /// # Errors
    ///
    /// If the value is not a whole number, 0 or more.
    pub fn count(&self) -> Result<Integer, InputError> {
        self.get("count").map_or(Ok(Integer::ONE), |node| node.count())
    }
}
