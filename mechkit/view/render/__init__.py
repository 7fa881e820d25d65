"""Drawing a laid-out scene: by matplotlib, or in the browser."""
