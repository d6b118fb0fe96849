ragno_module(cluster_crawl USES ragno::crawler LIBRARIES ${NATS})
