// Without this, a consumer that is CLS-compliant gets a warning on each method that returns one of these types.
[assembly: CLSCompliant(true)]
