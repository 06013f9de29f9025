/* The LM3S6965, a Cortex-M3 that QEMU emulates. */
MEMORY
{
  FLASH : ORIGIN = 0x00000000, LENGTH = 256K
  RAM : ORIGIN = 0x20000000, LENGTH = 64K
}

/* A section of its own keeps a table or a strategy apart from the code, whose size is measured. */
SECTIONS
{
  .table : { KEEP(*(.table)) . = ALIGN(4); } > FLASH
} INSERT AFTER .rodata;
