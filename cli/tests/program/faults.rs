//! Makes a system call fail in a process that a test starts.

#![cfg(target_os = "linux")]
#![allow(unsafe_code)]

use std::{io, os::unix::process::CommandExt, process::Command};

pub fn succeeded(status: i32) -> io::Result<()> {
    match status {
        0 => Ok(()),
        _ => Err(io::Error::last_os_error()),
    }
}

/// Makes every use of one system call fail with `error`, through a seccomp filter.
pub fn fail_call(command: &mut Command, call: i64, error: i32) -> &mut Command {
    let step = |code: u32, k: u32, jf: u8| libc::sock_filter {
        code: code as u16,
        jt: 0,
        jf,
        k,
    };
    let mut filter = [
        // Loads the call's number, and skips the refusal unless it is `call`.
        step(libc::BPF_LD | libc::BPF_W | libc::BPF_ABS, 0, 0),
        step(libc::BPF_JMP | libc::BPF_JEQ, call as u32, 1),
        step(libc::BPF_RET, libc::SECCOMP_RET_ERRNO | error as u32, 0),
        step(libc::BPF_RET, libc::SECCOMP_RET_ALLOW, 0),
    ];
    let install = move || {
        let program = libc::sock_fprog {
            len: filter.len() as u16,
            filter: filter.as_mut_ptr(),
        };
        let mode = libc::c_ulong::from(libc::SECCOMP_MODE_FILTER);
        // SAFETY: `program` and `filter` outlive the calls.
        unsafe {
            succeeded(libc::prctl(
                libc::PR_SET_NO_NEW_PRIVS,
                1u64,
                0u64,
                0u64,
                0u64,
            ))?;
            succeeded(libc::prctl(libc::PR_SET_SECCOMP, mode, &program))
        }
    };
    // SAFETY: plain system calls may be made between fork and exec.
    unsafe { command.pre_exec(install) }
}
