"""What waves are worth to an island's grid, beside sun, wind, batteries and diesel."""
