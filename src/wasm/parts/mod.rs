//! The exports of the wasm files that are loaded only when they are needed. The glue gives them
//! what an entry point's own wasm asked, so they meet no caller's options.

#[cfg(feature = "module-authors")]
mod authors;
#[cfg(any(feature = "module-batches", feature = "module-type2"))]
pub(super) mod batches;
#[cfg(feature = "module-ciphers")]
mod ciphers;
#[cfg(any(feature = "module-ecdsa", feature = "module-signatures"))]
mod signatures;
#[cfg(feature = "module-vdafs")]
mod vdafs;
#[cfg(feature = "module-xwing")]
mod x_wing;
