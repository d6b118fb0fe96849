<?xml version="1.0" encoding="UTF-8"?>
<OpenSearchDescription xmlns="http://a9.com/-/spec/opensearch/1.1/">
  <ShortName>{{short_name}}</ShortName>
  <Description>Search {{name}}</Description>
  <InputEncoding>UTF-8</InputEncoding>
  <Image type="image/svg+xml" width="16" height="16">{{origin}}/icon.svg</Image>
  <Url type="text/html" method="get" template="{{origin}}/?q={searchTerms}"/>
  <Url type="application/x-suggestions+json" template="{{origin}}/api/suggest?format=opensearch&amp;q={searchTerms}"/>
</OpenSearchDescription>
