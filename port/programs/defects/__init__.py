"""What each defect of the originals is, and the counting of what it touched in a run."""
