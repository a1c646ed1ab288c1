//! The one function of C's maths library that SQLite calls. Loading that library for it would add
//! a twentieth to the time of every `histx expand`.

#[allow(unsafe_code, reason = "only a symbol of this name keeps the linker from asking for libm")]
// SAFETY: it has the signature and the meaning of C's `log`.
#[unsafe(no_mangle)]
extern "C" fn log(number: f64) -> f64 {
    libm::log(number)
}
