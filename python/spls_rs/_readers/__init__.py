"""Problems from files: benchmark formats and spreadsheets."""
