"""Development tools that use Singular as the independent reference."""
