//! The suite that needs C libraries or the compiler.

mod compiler;
mod corpus;
mod count_files;
mod dictionaries;
mod formats;
mod jpeg;
mod libzstd;
mod ljpeg;
mod numbers;
mod phrases;
mod standalone;
mod strings;
mod structure;
