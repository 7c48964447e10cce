//! A list of sizes with their prices, as restock and random certificates have it.

use jamsearch_sim::Rational;
use jamsearch_sim::input::{InputError, Node};
use jamsearch_sim::number::plain;
use serde_json::{Value, json};

use crate::denominator::Denominator;
use crate::plan::Rejection;

/// A size with its price.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Priced {
    /// The size.
    pub size: Rational,
    /// Between 0 and the size.
    pub price: Rational,
}

impl Priced {
    pub(crate) fn read_all(nodes: &[Node<'_>]) -> Result<Vec<Self>, InputError> {
        let mut denominator = Denominator::of([]);
        let mut sizes = Vec::new();
        for node in nodes {
            let entry = node.table(&["size", "price"])?;
            let size = entry.require("size")?;
            let price = entry.require("price")?;
            sizes.push(Self {
                size: denominator.admit(&size, size.positive("a size")?)?,
                price: denominator.admit(&price, price.number()?)?,
            });
        }
        Ok(sizes)
    }

    pub(crate) fn to_json(&self) -> Value {
        json!({"size": self.size.to_string(), "price": self.price.to_string()})
    }

    pub(crate) fn check_range(&self) -> Result<(), Rejection> {
        if self.price >= Rational::ZERO && self.price <= self.size {
            return Ok(());
        }
        let [size, price] = [&self.size, &self.price].map(plain);
        Err(Rejection::defect(format!("the price {price} is not between 0 and its size {size}")))
    }
}
