//! Tests through the public API and the binary. They are one program, so that it links once.

mod book;
mod causes;
mod citations;
mod commands;
mod diagrams;
mod golden;
mod input;
mod intake;
mod languages;
mod lines;
mod looks;
mod markdown;
mod matter;
mod outputs;
mod outside;
mod pages;
mod pandoc;
mod pdf;
mod pictures;
mod properties;
mod regions;
mod reviewing;
mod scripts;
mod structure;
mod support;
mod tables;
