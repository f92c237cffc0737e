"""Contact under load: elastic teeth on their true gaps."""
