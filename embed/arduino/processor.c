// The library is precompiled. On a processor that it has no code for, this says so, where the linker would
// only miss its functions. An architecture does not tell: `esp32` is both Xtensa and RISC-V.
#if defined(__XTENSA__)
#error "c4 has no code for Xtensa (ESP32, ESP32-S2, ESP32-S3, ESP8266). Use an ESP32-C3, -C6 or -H2"
#elif !defined(__thumb__) && !(defined(__riscv) && defined(__riscv_float_abi_soft))
#error "c4 has no code for this processor. Use a Cortex-M, or a RISC-V without floating point"
#endif
