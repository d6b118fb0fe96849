ragno_module(cluster_search USES ragno::api LIBRARIES CURL::libcurl)
