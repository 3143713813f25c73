//! Types: from syntax to templates, from templates to the graph, and back.

mod coercions;
pub(super) mod declarations;
mod equations;
mod freeze;
pub(crate) mod instances;
mod variances;
pub(super) mod variants;
pub(super) mod written;
