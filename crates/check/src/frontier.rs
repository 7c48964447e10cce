//! The best sums of packets, in increasing order.
//!
//! A sum *beats* another if it takes no more work and is worth no less. Along a frontier both work and
//! worth strictly increase, and every sum that can be built is beaten by one on it. Loads form one
//! frontier and the states of plans another.

use jamsearch_sim::Integer;

/// Some packets, by their totals.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sum {
    pub(crate) work: Integer,
    pub(crate) worth: Integer,
}

#[derive(Clone, Debug)]
struct Entry {
    sum: Sum,
    /// The entry that this one extends by one packet.
    parent: usize,
    packet: usize,
}

/// One kind of packet, and the first entry that it may still extend to an unbeaten sum.
#[derive(Clone, Debug)]
struct Cursor {
    packet: Sum,
    parent: usize,
    extended: Option<Sum>,
}

/// Entry 0 is the empty sum.
#[derive(Clone, Debug)]
pub(crate) struct Frontier {
    entries: Vec<Entry>,
    cursors: Vec<Cursor>,
}

impl Frontier {
    pub(crate) fn new(packets: impl Iterator<Item = Sum>) -> Self {
        Self {
            entries: vec![Entry { sum: Sum::default(), parent: 0, packet: 0 }],
            cursors: packets.map(|packet| Cursor { packet, parent: 0, extended: None }).collect(),
        }
    }

    /// The index of the newest entry, which is the number of sums that are not empty.
    pub(crate) fn newest(&self) -> usize {
        self.entries.len() - 1
    }

    pub(crate) fn sum(&self, entry: usize) -> &Sum {
        &self.entries[entry].sum
    }

    /// The first entry that is worth at least `worth`.
    pub(crate) fn first_worth(&self, worth: &Integer) -> Option<usize> {
        let entry = self.entries.partition_point(|entry| entry.sum.worth < *worth);
        (entry < self.entries.len()).then_some(entry)
    }

    /// The kinds of packet in an entry, in the order in which they were added.
    pub(crate) fn packets(&self, mut entry: usize) -> Vec<usize> {
        let mut packets = Vec::new();
        while entry > 0 {
            packets.push(self.entries[entry].packet);
            entry = self.entries[entry].parent;
        }
        packets.reverse();
        packets
    }

    /// Adds the next sum, if there is one. A packet may follow entry i if the work stays within
    /// `deadline(i)`, which must not fall as i grows.
    pub(crate) fn grow<'a>(&mut self, deadline: impl Fn(usize) -> &'a Integer) -> bool {
        let record = &self.entries[self.newest()].sum.worth;
        for cursor in &mut self.cursors {
            if cursor.extended.as_ref().is_some_and(|sum| sum.worth > *record) {
                continue;
            }
            cursor.extended = None;
            while let Some(Entry { sum, .. }) = self.entries.get(cursor.parent) {
                let work = &sum.work + &cursor.packet.work;
                let worth = &sum.worth + &cursor.packet.worth;
                if worth > *record && work <= *deadline(cursor.parent) {
                    cursor.extended = Some(Sum { work, worth });
                    break;
                }
                cursor.parent += 1;
            }
        }
        let next = (self.cursors.iter().enumerate())
            .filter_map(|(packet, cursor)| Some((cursor.extended.as_ref()?, cursor.parent, packet)))
            .min_by(|(a, ..), (b, ..)| a.work.cmp(&b.work).then_with(|| b.worth.cmp(&a.worth)));
        let Some((sum, parent, packet)) = next else {
            return false;
        };
        self.entries.push(Entry { sum: sum.clone(), parent, packet });
        true
    }
}
