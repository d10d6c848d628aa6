//! The exports of the wasm files that are loaded only when they are needed. The glue gives them
//! what an entry point's own wasm asked, so they keep no state and meet no caller's value.

#[cfg(feature = "module-authors")]
mod authors;
#[cfg(feature = "module-ciphers")]
mod ciphers;
#[cfg(any(feature = "module-ecdsa", feature = "module-signatures"))]
mod signatures;
#[cfg(feature = "module-vdafs")]
mod vdafs;
