"""The commands: their options, each over a public function."""
