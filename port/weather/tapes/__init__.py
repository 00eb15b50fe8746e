"""The Weather Bureau's tape layouts, and the tape that SOLR writes."""
