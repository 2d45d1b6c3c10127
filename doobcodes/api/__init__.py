"""One file for each public function. They join the parts, and do no mathematics."""
