//! Tables that are read a sector at a time, through a function of the caller's.

use crate::{
    status::{C4Status, ensure, given, guard, put},
    table::{AnyStorage, C4Table, Open, Part, with_flags},
};
use c4_reader::{Buffered, ReadAt, ReadError, SECTOR, Table};
use core::{ffi::c_void, mem::MaybeUninit};

/// The bytes that a `C4Read` is asked for at a time.
pub const C4_SECTOR_BYTES: usize = 512;

/// A function of yours that fills `buffer` with `len` bytes of a table from `offset`, and returns
/// whether it could. `offset` is a multiple of `C4_SECTOR_BYTES`, and `len` is that many, or fewer at the
/// end of the table. It must not call the library on the same table.
pub type C4Read = Option<
    unsafe extern "C" fn(context: *mut c_void, offset: u64, buffer: *mut u8, len: usize) -> bool,
>;

/// The memory of a table on a card, with the last sector that was read. It must stay in place and
/// untouched while the table is used, and serves one thread at a time.
#[repr(C)]
pub struct C4Card {
    /// Private.
    opaque: [u64; 96],
}

/// The caller's function, with what it reads.
struct Device {
    read: unsafe extern "C" fn(*mut c_void, u64, *mut u8, usize) -> bool,
    context: *mut c_void,
    size: u64,
}

impl ReadAt for Device {
    fn size(&self) -> u64 {
        self.size
    }

    fn read_at(&mut self, offset: u64, buffer: &mut [u8]) -> Result<(), ReadError> {
        // SAFETY: the function may be called with its context, by the header's contract.
        let was_read =
            unsafe { (self.read)(self.context, offset, buffer.as_mut_ptr(), buffer.len()) };
        was_read.then_some(()).ok_or(ReadError)
    }
}

/// What a `C4Card` holds once it is open. The table borrows the sector.
struct Contents {
    sector: [u8; SECTOR],
    table: MaybeUninit<Table<Buffered<'static, Device>>>,
}

const _: () = assert!(C4_SECTOR_BYTES == SECTOR);
const _: () = assert!(size_of::<Contents>() <= size_of::<C4Card>());
const _: () = assert!(align_of::<Contents>() <= align_of::<C4Card>());

/// Opens a table of `size` bytes that is not in memory, such as a file on an SD card. `read` is called
/// with `context` whenever a sector is needed, and if it fails, that call gives `C4_ERROR_READ`. `flags` is
/// 0 or `C4_UNCHECKED`. `card` may have any contents, and is written to even if this fails.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn c4_table_open_card(
    read: C4Read,
    context: *mut c_void,
    size: u64,
    flags: u32,
    card: *mut C4Card,
    table: *mut C4Table,
) -> C4Status {
    guard(|| {
        let read = given(read)?;
        ensure(!card.is_null() && !table.is_null())?;
        let contents = card.cast::<Contents>();
        // SAFETY: the contents fit the card, which outlives every use of the table. Its two fields are
        // borrowed apart, and the sector is zeroed first.
        let (sector, place) = unsafe {
            (&raw mut (*contents).sector).write_bytes(0, 1);
            (&mut (*contents).sector, &mut (*contents).table)
        };
        let opened = Table::from_read_at(
            Device {
                read,
                context,
                size,
            },
            sector,
        )?;
        let part: &dyn AnyStorage = place.write(with_flags(opened, flags)?);
        // SAFETY: an `Open` fits, and the pointer is valid.
        unsafe { put(table.cast(), Open::new(Part::OnCard(part))) }
    })
}
