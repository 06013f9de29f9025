//! The sets of instructions that look-ups and searches are compiled for.

/// The instructions that a [`Batch`](crate::batch::Batch) uses, from the narrowest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Instructions {
    /// Those that every processor of the target has.
    Portable,
    /// AVX2, BMI and `popcnt`.
    Avx2,
    /// AVX-512, with its own `popcnt`.
    Avx512,
}

impl Instructions {
    /// The widest that this processor has.
    pub fn widest() -> Self {
        #[cfg(target_arch = "x86_64")]
        {
            use std::is_x86_feature_detected as has;
            if has!("avx2") && has!("bmi1") && has!("bmi2") && has!("lzcnt") && has!("popcnt") {
                let basic = has!("avx512bw") && has!("avx512cd") && has!("avx512dq");
                if basic && has!("avx512vl") && has!("avx512vbmi2") && has!("avx512vpopcntdq") {
                    return Self::Avx512;
                }
                return Self::Avx2;
            }
        }
        Self::Portable
    }
}
