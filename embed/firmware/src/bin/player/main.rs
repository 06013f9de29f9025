//! Plays perfect games on 7x6 over a serial line, from a strategy in flash. It needs no debugger.

#![no_std]
#![no_main]

mod clock;
mod crystal;
mod serial;

use c4_firmware::{mark_stack, most_stack_used};
use c4_reader::{
    MoveError, Player, Position,
    strategy::{Limits, Strategy},
};
use clock::Clock;
use cortex_m::peripheral::{Peripherals, SCB};
use serial::{send, send_byte, send_number};

macro_rules! strategy {
    () => {
        include_bytes!("../../../7x6.c4s")
    };
}

#[unsafe(link_section = ".table")]
static STRATEGY: [u8; strategy!().len()] = *strategy!();

const WORDS: usize = Limits::DEFAULT.words();

const HELP: &str = "\
Connect Four. Keys:
  1-7  drop a stone, and I answer
  g    I move now; on the empty board, I begin
  n    new game
  p    new game, in which you enter both sides' moves until g
  s    statistics
  q    reset
";

struct Game<'a> {
    strategy: Strategy<'a>,
    memory: &'a mut [u64],
    clock: Clock,
    position: Position,
    /// Whether the user is entering the moves of both sides.
    setting_up: bool,
}

impl Game<'_> {
    fn press(&mut self, key: u8) {
        match key.to_ascii_lowercase() {
            b'1'..=b'9' => self.users_move(key - b'1'),
            b'g' => self.own_move(),
            b'n' => self.start(false),
            b'p' => self.start(true),
            b's' => self.statistics(),
            b'q' => SCB::sys_reset(),
            b' ' | b'\r' | b'\n' => {}
            _ => send(HELP),
        }
    }

    fn start(&mut self, setting_up: bool) {
        self.position = Position::new(self.strategy.board());
        self.setting_up = setting_up;
        send("New game.\n");
        self.draw();
    }

    fn users_move(&mut self, column: u8) {
        match self.position.play(column) {
            Ok(next) => self.position = next,
            Err(MoveError::ColumnFull) => return send("That column is full.\n"),
            Err(MoveError::GameOver) => return send("The game is over; n starts another.\n"),
            Err(_) => return send("There is no such column.\n"),
        }
        send("You play ");
        send_number(u32::from(column) + 1);
        send(".\n");
        if self.position.is_over() {
            self.show("You win.\n");
        } else if !self.setting_up {
            self.own_move();
        }
    }

    fn own_move(&mut self) {
        if self.position.is_over() {
            return send("The game is over; n starts another.\n");
        }
        self.setting_up = false;
        mark_stack();
        let choose = || self.strategy.choose_move(&self.position, self.memory);
        let (Ok(decision), ticks) = self.clock.time(choose) else {
            return send("The strategy needs more memory than I have, or is damaged.\n");
        };
        self.position = self.position.play(decision.column).unwrap_or(self.position);
        send("I play ");
        send_number(u32::from(decision.column) + 1);
        send(if decision.proven {
            " (proven, "
        } else {
            " (unproven, "
        });
        send_number(decision.nodes);
        send(" nodes, ");
        send_number(ticks);
        send(" ticks).\n");
        self.show("I win.\n");
    }

    /// Draws the board, and says `won` if the last move has made four.
    fn show(&self, won: &str) {
        self.draw();
        if self.position.winner().is_some() {
            send(won);
        } else if self.position.is_over() {
            send("A draw.\n");
        }
    }

    fn draw(&self) {
        let board = self.position.board();
        for row in (0..board.height()).rev() {
            for column in 0..board.width() {
                send(match self.position.cell(column, row) {
                    Some(Player::First) => " X",
                    Some(Player::Second) => " O",
                    None => " .",
                });
            }
            send("\n");
        }
        for column in 0..board.width() {
            send(" ");
            send_byte(b'1' + column);
        }
        send("\n");
    }

    fn statistics(&mut self) {
        let [player, all] = most_stack_used();
        send("Stack: ");
        send_number(all as u32);
        send(" bytes, ");
        send_number(player as u32);
        send(" in a move. A million instructions: ");
        send_number(self.clock.gauge());
        send(" ticks.\n");
    }
}

#[cortex_m_rt::entry]
fn main() -> ! {
    static mut MEMORY: [u64; WORDS] = [0; WORDS];

    crystal::start();
    serial::open();
    mark_stack();
    // Opaque to the compiler, which would otherwise fit the reader to this one file.
    let Ok(strategy) = Strategy::new(core::hint::black_box(&STRATEGY[..])) else {
        loop {
            send("The strategy in flash is damaged.\n");
            serial::receive();
        }
    };
    let mut game = Game {
        strategy,
        memory: MEMORY,
        // SAFETY: this is the only place that takes the peripherals.
        clock: Clock::new(unsafe { Peripherals::steal() }.SYST),
        position: Position::new(strategy.board()),
        setting_up: false,
    };
    send(HELP);
    game.start(false);
    loop {
        game.press(serial::receive());
    }
}
