//! The little of the board that the programs need. On a host they print to standard output instead.

#![cfg_attr(target_os = "none", no_std)]

use core::fmt;

/// The serial port.
pub struct Uart;

impl Uart {
    /// Sends one byte.
    #[inline]
    pub fn put(&mut self, byte: u8) {
        #[cfg(target_os = "none")]
        board::write(board::UART_DATA, byte.into());
        #[cfg(not(target_os = "none"))]
        std::io::Write::write_all(&mut std::io::stdout(), &[byte]).expect("the output is open");
    }
}

impl fmt::Write for Uart {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.bytes().for_each(|byte| self.put(byte));
        Ok(())
    }
}

/// Makes the board start at `main`.
#[macro_export]
macro_rules! start_at_main {
    () => {
        #[cfg(target_os = "none")]
        #[unsafe(no_mangle)]
        extern "C" fn reset() -> ! {
            $crate::board::start();
            _ = main();
            $crate::board::stop()
        }
    };
}

/// Its registers.
#[cfg(target_os = "none")]
pub mod board {
    pub(crate) const UART_DATA: usize = 0x4000_4000;
    const UART_CONTROL: usize = 0x4000_4008;
    const UART_SENDS: u32 = 1;
    const RESET_CONTROL: usize = 0xe000_ed0c;
    const RESET_REQUEST: u32 = 0x05fa_0004;

    #[inline]
    pub(crate) fn write(register: usize, value: u32) {
        // SAFETY: each of the addresses above is a register of the board, and no memory of the program's.
        unsafe { (register as *mut u32).write_volatile(value) }
    }

    /// Turns the serial port on.
    pub fn start() {
        write(UART_CONTROL, UART_SENDS);
    }

    /// Asks for a reset, at which qemu can be told to exit.
    pub fn stop() -> ! {
        loop {
            write(RESET_CONTROL, RESET_REQUEST);
        }
    }

    #[panic_handler]
    fn on_panic(_: &core::panic::PanicInfo<'_>) -> ! {
        stop()
    }
}
