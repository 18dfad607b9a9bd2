//! The notices of all that the binary holds.

/// What it holds, then the texts that must travel with it.
pub const NOTICES: &str = concat!(
    include_str!("../../NOTICES.md"),
    "\n## The licence of messpress\n\n",
    include_str!("../../LICENSE"),
    "\n## The licence of Libertinus\n\n",
    include_str!("../../fonts/LICENSE-Libertinus.txt"),
    "\n## The licence of Source Sans\n\n",
    include_str!("../../fonts/LICENSE-SourceSans.txt"),
    "\n## The licence of DejaVu\n\n",
    include_str!("../../fonts/LICENSE-DejaVu.txt"),
    "\n## The licence of NewComputerModern Math\n\n",
    include_str!("../../fonts/LICENSE-NewCMMath.txt"),
);
