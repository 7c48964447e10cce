//! The methods that close the gap between the LP's bound and the best packing.
//!
//! | module | method | gives |
//! | --- | --- | --- |
//! | `dive` | diving with limited discrepancy search | packings |
//! | `integer` | the integer model over the LP's loads, through good_lp | packings |
//! | `lattice` | Gomory's group relaxation | bounds and packings |
//! | `branch`, `split` | branch and price, with strong branching | bounds and packings |
//! | `search` | depth-first search with dominance, pruned by the LP's prices | bounds and packings |

pub(crate) mod branch;
pub(crate) mod dive;
pub(crate) mod integer;
pub(crate) mod lattice;
pub(crate) mod search;
mod split;
