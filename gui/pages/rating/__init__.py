"""The pages that show a rating: of the teeth, and of the drive."""
