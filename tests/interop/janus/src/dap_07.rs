//! DAP-07, with Janus 0.6 and `prio` 0.15.

#[path = "reports.rs"]
mod reports;

use {janus_core_06 as janus_core, janus_messages_06 as janus_messages, prio_15 as prio};

pub use self::reports::aggregate;

type Poplar1 = prio::vdaf::poplar1::Poplar1<prio::vdaf::xof::XofShake128, 16>;

fn encode(message: &impl prio::codec::Encode) -> Vec<u8> {
    message.get_encoded()
}
