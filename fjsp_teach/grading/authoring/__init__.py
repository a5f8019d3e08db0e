"""From a lecturer's master notebook to what students receive."""
