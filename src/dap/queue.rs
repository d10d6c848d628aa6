//! Reports that wait in the store.
//!
//! Each has a numbered slot of its own. Taking a free slot is one atomic step, so the queue needs no
//! index that a crash could leave behind, and tabs that race cannot exceed its bound.

use super::Task;
use super::delivery::History;
use super::messages::ReportId;
use crate::prelude::*;
use crate::record::Record;
use crate::{Result, bail};

/// The most bytes in a task's queue, unless a single report is larger.
const MAX_BYTES: usize = 64 << 20;

/// A report from the store.
pub struct Queued<'a> {
    /// Its ID.
    pub id: ReportId,
    /// The encoded report.
    pub bytes: &'a [u8],
}

/// The record of an encoded report.
pub fn to_record(report: &[u8]) -> Vec<u8> {
    Record::seal(&[report])
}

/// How many slots a queue has. A task's reports are of one size, but for their extensions.
pub fn capacity(max_reports: usize, record_size: usize, history: &History) -> usize {
    (MAX_BYTES / record_size.max(1)).clamp(1, max_reports.max(1)).max(history.room as usize)
}

impl Task {
    /// What the name of each of this task's slots begins with.
    pub fn queue_prefix(&self) -> String {
        self.record_name("queue") + "/"
    }

    /// Where the store keeps the queue's [history](History).
    pub fn history_record_name(&self) -> String {
        self.record_name("history")
    }

    /// Reads a slot. `None` if a later release filled it.
    pub fn read_queued<'a>(&self, record: &'a [u8]) -> Result<Option<Queued<'a>>> {
        let report = match Record::open(record) {
            Record::Later => return Ok(None),
            Record::Current(bytes) => self.read_report(bytes).ok().zip(Some(bytes)),
            Record::Damaged => None,
        };
        let Some((report, bytes)) = report else {
            bail!(Storage, "a queued report was damaged in the store")
        };
        Ok(Some(Queued { id: report.header.id, bytes }))
    }
}
