//! Compiles the look-ups once for each set of instructions, and picks one at run time.

#![allow(unsafe_code)]

use super::look_up::LookUps;
use crate::error::Error;

/// The instructions that a [`Batch`](super::Batch) uses for look-ups, from the narrowest.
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

    /// Runs the look-ups with these instructions, or with the widest that there are.
    pub(super) fn run(self, look_ups: LookUps) -> Result<(), Error> {
        match self.min(Self::widest()) {
            // SAFETY: `widest` has found each feature that the function enables.
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => unsafe { with_avx512(look_ups) },
            // SAFETY: likewise.
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => unsafe { with_avx2(look_ups) },
            _ => look_ups.run(),
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
fn with_avx2(look_ups: LookUps) -> Result<(), Error> {
    look_ups.run()
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
#[target_feature(enable = "avx512bw,avx512cd,avx512dq,avx512vl,avx512vbmi2,avx512vpopcntdq")]
fn with_avx512(look_ups: LookUps) -> Result<(), Error> {
    look_ups.run()
}
