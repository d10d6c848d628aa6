//! What a wasm file needs in place of the standard library.

#[global_allocator]
static ALLOCATOR: rlsf::GlobalTlsf<Options> = rlsf::GlobalTlsf::new();

struct Options;

impl rlsf::GlobalTlsfOptions for Options {
    /// Large buffers are made at their full size, so growing in place would be code for nothing.
    const ENABLE_REALLOCATION: bool = false;
}

/// A panic is a bug of ours, and the glue reports its trap as one. Since nothing reads its message,
/// the linker drops every message and the code that would format it.
#[panic_handler]
fn trap(_: &core::panic::PanicInfo<'_>) -> ! {
    core::arch::wasm32::unreachable()
}
