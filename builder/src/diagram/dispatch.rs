//! Runs portable code with the processor's vector instructions enabled.

use super::vectors::Vectors;

/// Does `work`. If there are `vectors`, the compiler may use AVX2 and BMI2 for it. That applies only
/// to what is inlined, so the closure and its hot callees need `#[inline(always)]`.
#[inline(always)]
pub fn with_vectors<R>(vectors: Option<Vectors>, work: impl FnOnce() -> R) -> R {
    match vectors {
        Some(vectors) => vectors.run(work),
        None => work(),
    }
}
