"""The selections of assets that the UI offers, and the sensor that launches one."""
