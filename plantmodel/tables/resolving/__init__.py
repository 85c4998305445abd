"""From typed tables to checked ones: names -> overrides and terms -> checks and advice."""
