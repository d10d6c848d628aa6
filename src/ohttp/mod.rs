//! The client of Oblivious HTTP (RFC 9458). A request is encrypted to a gateway and sent by way of
//! a relay, so that the relay sees who asks, and the gateway what is asked, and neither sees both.

pub mod bhttp;
mod encapsulation;
mod key_cache;
mod keys;
mod pinned;
mod relay;
mod targets;

pub use self::encapsulation::{PendingAnswer, encapsulate};
pub use self::key_cache::StoredKeys;
pub use self::keys::GatewayKey;
pub use self::pinned::{keys_from_file, keys_from_text};
pub use self::relay::{NoAnswer, Relay};
pub use self::targets::Targets;
