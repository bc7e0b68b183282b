//! The parts of the `lcis` command that turn files into series of values, and answers into text.
//!
//! This is a library only so that the fuzzer can call it. It has no stable interface: programs use the package `lcis`.
//!
//! A text file passes one way: `bytes`, `guess`, `rows`, `values`. A module imports only those above it in this table,
//! and no files import each other in a circle. `tests/command/imports.rs` holds the code to both.
//!
//! | Module | Its job |
//! | --- | --- |
//! | `escape` | Makes a file's text safe to show |
//! | `error` | Why a file was refused |
//! | `number` | Integers and doubles, compared exactly |
//! | `bytes` | Gzip, the encoding, and lines |
//! | `cell` | Splits lines into cells, and parses one cell |
//! | `columns` | Finds a column by its name or position |
//! | `options` | What the user has said about a file |
//! | `layout` | How a text file is laid out, as plain data |
//! | `rows` | Follows a layout to the cells of the chosen columns |
//! | `series` | What is kept of a column |
//! | `values` | Turns a column's cells into numbers, times or words |
//! | `guess` | Tells the layout from a sample. Nothing else guesses. |
//! | `binary` | Arrays and sounds |
//! | `read` | Takes a file through those steps |
//! | `keys` | Brings series to a type that the library takes |
//! | `write` | The answer, the picture, the file's own rows, and `--explain` |

#![forbid(unsafe_code)]

mod binary;
mod bytes;
pub mod cell;
pub mod columns;
pub mod error;
pub mod escape;
mod guess;
pub mod keys;
mod layout;
pub mod number;
pub mod options;
pub mod read;
mod rows;
pub mod series;
mod values;
pub mod write;
