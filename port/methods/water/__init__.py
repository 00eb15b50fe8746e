"""The temperature of a pond or lake from its weather. This goes beyond EPA-660/2-73-003."""
