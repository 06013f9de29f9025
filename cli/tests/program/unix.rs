//! Signals, limits and terminals for the processes that tests start. `std` has none of these.

#![allow(unsafe_code)]

use std::{
    fs::File,
    io,
    os::{fd::FromRawFd, unix::process::CommandExt},
    process::{Child, Command, Output, Stdio},
    ptr::null_mut,
};

/// A process with all its streams piped, which a failed test does not leave behind.
pub struct Process(Option<Child>);

impl Process {
    pub fn start(command: &mut Command) -> Self {
        // A test run in a shell's background inherits an ignored Ctrl-C.
        let reset = || {
            // SAFETY: the default disposition needs no handler.
            unsafe { libc::signal(libc::SIGINT, libc::SIG_DFL) };
            Ok(())
        };
        // SAFETY: `signal` may be called between fork and exec.
        unsafe { command.pre_exec(reset) };
        let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped());
        Self(Some(piped.stderr(Stdio::piped()).spawn().unwrap()))
    }

    pub fn child(&mut self) -> &mut Child {
        self.0.as_mut().unwrap()
    }

    pub fn is_running(&mut self) -> bool {
        self.child().try_wait().unwrap().is_none()
    }

    pub fn signal(&mut self, signal: i32) {
        assert!(self.is_running());
        // SAFETY: the child has not been waited for, so the id is still its own.
        assert_eq!(unsafe { libc::kill(self.child().id() as i32, signal) }, 0);
    }

    pub fn finish(mut self) -> Output {
        self.0.take().unwrap().wait_with_output().unwrap()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        if let Some(child) = &mut self.0 {
            let _ = (child.kill(), child.wait());
        }
    }
}

/// Makes writes past `bytes` in any file fail, as they do on a full disk.
pub fn limit_files(command: &mut Command, bytes: usize) -> &mut Command {
    let limit = libc::rlimit {
        rlim_cur: bytes as _,
        rlim_max: bytes as _,
    };
    let apply = move || {
        // SAFETY: an ignored signal needs no handler, and `limit` outlives the call.
        let status = unsafe {
            libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
            libc::setrlimit(libc::RLIMIT_FSIZE, &limit)
        };
        match status {
            0 => Ok(()),
            _ => Err(io::Error::last_os_error()),
        }
    };
    // SAFETY: both are plain system calls, which may be made between fork and exec.
    unsafe { command.pre_exec(apply) }
}

/// A new terminal: the user's end, and the program's.
pub fn terminal() -> (File, File) {
    let (mut user, mut program) = (0, 0);
    // SAFETY: the last three arguments may be null, and the descriptors are new and ours alone.
    unsafe {
        let status = libc::openpty(&mut user, &mut program, null_mut(), null_mut(), null_mut());
        assert_eq!(status, 0, "{}", io::Error::last_os_error());
        for end in [user, program] {
            libc::fcntl(end, libc::F_SETFD, libc::FD_CLOEXEC);
        }
        (File::from_raw_fd(user), File::from_raw_fd(program))
    }
}
