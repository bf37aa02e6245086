//! A Rust crate needs only `extern "C"` and names that are not mangled. All of these are right.
//!
//! cargo build --release --manifest-path examples/rust_crate/Cargo.toml --target-dir target
//! floatfuzz run target/release/libtiny.so --prefix tiny_
//! floatfuzz run target/release/libtiny.so:q15_mul --op mul --format q1.15-sat --rounding down

/// C's name, after the prefix.
#[no_mangle]
pub extern "C" fn tiny_sqrtf(x: f32) -> f32 {
    x.sqrt()
}

/// The soft-float runtime's name for a product, here on bit patterns.
#[no_mangle]
pub extern "C" fn tiny_muldf3(a: u64, b: u64) -> u64 {
    (f64::from_bits(a) * f64::from_bits(b)).to_bits()
}

/// No convention has this name, so the options say what it is.
#[no_mangle]
pub extern "C" fn q15_mul(a: i16, b: i16) -> i16 {
    ((i32::from(a) * i32::from(b)) >> 15).min(i16::MAX.into()) as i16
}
