//! What one flush leaves for the next.

use crate::Result;
use crate::codec::{Reader, Writer};
use crate::dap::messages::{Id, ReportId};
use crate::prelude::*;
use crate::record::Record;

/// `stalls u8, room u32`, and the marks. Losing it costs time, and no report.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct History {
    /// How many flushes in a row have ended on a failure, since all reports were last tried.
    pub(super) stalls: u8,
    /// How many reports the queue may hold even past its bound. One that is full of reports which
    /// all fail needs a new one, to show that others get through.
    pub room: u32,
    /// By rising slot.
    pub(super) marks: Vec<Mark>,
}

/// A report that was offered to the Leader, and is still queued: `slot u32, id[16], offers u8,
/// strikes u8`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Mark {
    pub slot: u32,
    pub id: ReportId,
    /// How many flushes may have delivered it.
    pub offers: u8,
    /// In how many it has failed while others got through.
    pub strikes: u8,
}

impl History {
    /// A record that is missing or unreadable is an empty history.
    pub fn read(record: &[u8]) -> Self {
        let Record::Current(content) = Record::open(record) else { return Self::default() };
        let read = |reader: &mut Reader<'_>| {
            Ok(Self { stalls: reader.u8()?, room: reader.u32()?, marks: reader.items(Mark::read)? })
        };
        Reader::read_all(content, "the history", read).unwrap_or_default()
    }

    /// `None` if there is nothing to keep.
    pub fn to_record(&self) -> Option<Vec<u8>> {
        let mut out = vec![self.stalls];
        out.put(self.room.to_be_bytes());
        for mark in &self.marks {
            out.put(mark.slot.to_be_bytes());
            out.put(mark.id.0);
            out.put([mark.offers, mark.strikes]);
        }
        (!self.marks.is_empty()).then(|| Record::seal(&[&out]))
    }

    pub(super) fn at(&self, slot: u32) -> Option<Mark> {
        self.find(slot).ok().map(|index| self.marks[index])
    }

    /// A blank mark, if the slot has none or it is of a report that was there before.
    pub(super) fn of(&self, slot: u32, id: ReportId) -> Mark {
        let mark = self.at(slot).filter(|mark| mark.id == id);
        mark.unwrap_or(Mark { slot, id, offers: 0, strikes: 0 })
    }

    pub(super) fn put(&mut self, mark: Mark) {
        match self.find(mark.slot) {
            Ok(index) => self.marks[index] = mark,
            Err(index) => self.marks.insert(index, mark),
        }
    }

    fn find(&self, slot: u32) -> Result<usize, usize> {
        self.marks.binary_search_by_key(&slot, |mark| mark.slot)
    }
}

impl Mark {
    fn read(reader: &mut Reader<'_>) -> Result<Self> {
        let (slot, id) = (reader.u32()?, Id(reader.array()?));
        Ok(Self { slot, id, offers: reader.u8()?, strikes: reader.u8()? })
    }
}
