//! The JSON form of an instance. An unknown key is refused, so that a misspelt one changes no result.

use super::{Collector, Faults, Instance, Release};
use crate::input::{Document, InputError, Node, Source};

pub(super) fn read(source: &Source) -> Result<Instance, InputError> {
    let document = Document::json(source)?;
    let root = document.root();
    let table = root.table(&["format", "releases", "faults", "horizon"]);
    // A newer format explains an unknown key. Looking for it costs a pass, so that comes second.
    let format = table.as_ref().map_or_else(|_| root.peek("format"), |t| Ok(t.get("format")))?;
    if let Some(format) = format {
        format.format_version("jamsearch-instance", 1)?;
    }
    let table = table?;
    let mut events = Collector::default();
    for node in table.require("releases")?.one_or_many()? {
        events.release(read_release(&node)?).map_err(|cause| node.error(cause))?;
    }
    for node in table.get("faults").map_or(Ok(Vec::new()), |faults| faults.one_or_many())? {
        events.faults(read_faults(&node)?).map_err(|cause| node.error(cause))?;
    }
    let horizon = table.get("horizon").map(|horizon| horizon.time()).transpose()?;
    events.finish(horizon).ok_or_else(|| root.error("an instance with no fault needs a `horizon`"))
}

fn read_release(node: &Node<'_>) -> Result<Release, InputError> {
    let table = node.table(&["time", "size", "count"])?;
    Ok(Release {
        time: table.require("time")?.time()?,
        size: table.require("size")?.positive("a size")?,
        count: table.count()?,
    })
}

fn read_faults(node: &Node<'_>) -> Result<Faults, InputError> {
    if !node.is_table() {
        return Ok(Faults::at(node.time()?));
    }
    let table = node.table(&["from", "every", "count"])?;
    Ok(Faults {
        from: table.require("from")?.time()?,
        every: table.require("every")?.positive("the time between faults")?,
        count: table.count()?,
    })
}
