//! Choosing where pages and columns end, by total cost over a section (after Plass, 1981).
//!
//! Ending each page when it is full gives widows, stranded headings and notes on the wrong page. Mending those
//! one at a time leaves pages short. So, as with lines, every fault has a cost (see `cost`), and the search looks
//! for the cheapest way through the whole section. It may end a page early, stretch the space between blocks, take a
//! paragraph a line longer or shorter, move a figure, put off a float, or carry part of a note over.
//!
//! What it fills are *regions*: a page is one region, or one for each column. Notes, and figures at the top or
//! foot, are *insertions*, which reserve room in a region before the text is fitted into what is left.
//!
//! The search walks the pieces once, in order, and carries a *beam* of states. A state is one way to have come
//! so far: the region as it is filled, its floats, its pending notes, and the history of choices behind it. At each
//! piece a state may branch: it sets the piece here, or it *turns* to the next region first, or it turns between two
//! of the piece's lines. Two states that have the same future are merged into the cheaper, and after each piece only
//! the cheapest few go on. That makes time linear, but it also means that the result need not be the best of all:
//! the tests compare it with brute force, and `docs/architecture.md` says how near it comes.
//!
//! Every cost is finite and every page takes something, so the search always ends with an answer.
//!
//! | File | Its part |
//! | --- | --- |
//! | `material`, `plan` | What goes in and what comes out: numbers alone |
//! | `search` | The walk, and the beam |
//! | `paragraph`, `floats`, `figures` | Taking a state through each kind of thing |
//! | `calm` | A short cut past what leaves no choice |
//! | `turn` | Ending a region |
//! | `balance` | Making the columns of a last page equal |
//! | `state`, `exclusions`, `notes` | What a state is made of |

// A state is large and is handed on many times for each piece, so it travels in a box.
#![allow(clippy::vec_box)]

mod balance;
mod calm;
mod cost;
mod exclusions;
mod figures;
mod floats;
mod material;
mod notes;
mod paragraph;
mod plan;
mod search;
mod state;
#[cfg(test)]
mod tests;
mod turn;

pub(super) use balance::balanced;
pub(super) use material::{Content, Float, Material, Passage, Piece, Prose, Regions, Row};
pub(super) use notes::Notes;
pub(super) use plan::{NotePart, Outcome, Placed, Plan, Start};
