//! Compiles the look-ups once for each set of instructions, and picks one at run time.

#![allow(unsafe_code)]

use super::look_up::LookUps;
use crate::{error::Error, instructions::Instructions};

impl Instructions {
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
