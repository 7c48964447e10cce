//! What a policy did, with repetition kept folded.

/// Packets of one size, back to back.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Run<N> {
    /// The position of their size in the list of sizes.
    pub size: usize,
    /// How many there are.
    pub count: N,
}

/// A phase, or several equal phases back to back. For a list of rules it is any stretch of packets
/// with no idling in it, and the next may follow at once.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Phase<N> {
    /// When it starts, from the start of its block.
    pub start: N,
    /// The packets completed in it.
    pub runs: Vec<Run<N>>,
    /// The size of the packet that the fault jams after them, if there is one.
    pub jammed: Option<usize>,
    /// How many equal phases this stands for; 1 if a packet is jammed.
    pub repeat: N,
}

/// A stretch of a schedule that starts and ends at a fault.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Piece<N> {
    /// One block.
    Block {
        /// The time between its two faults.
        length: N,
        /// Its phases, in order. The policy idles in any gap between them.
        phases: Vec<Phase<N>>,
    },
    /// The same pieces several times over.
    Repeat {
        /// How many times.
        times: N,
        /// What is repeated.
        pieces: Vec<Piece<N>>,
    },
}
