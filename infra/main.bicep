targetScope = 'subscription'

@description('Names the resource group, and makes the names of the resources unique.')
@minLength(1)
@maxLength(64)
param environmentName string

@description('A region that offers Flex Consumption.')
param location string

@description('The key for reading over HTTP. It cannot change anything.')
@secure()
@minLength(32)
param readerKey string

@description('The key for everything over HTTP. It must differ from the reader key.')
@secure()
@minLength(32)
param operatorKey string

@description('When the timer looks for work: six NCRONTAB fields, in UTC. Empty means every minute.')
param schedule string = ''

@description('Whether indicative intraday values are calculated.')
param intraday bool = false

@description('Where alerts are sent. With none they show only in Azure Monitor.')
param alertEmail string = ''

@description('Object ids, separated by commas, that may write to the vendor container.')
param vendorPrincipals string = ''

@description('Object ids, separated by commas, that may read the levels table and the published container.')
param readerPrincipals string = ''

@description('Object ids, separated by commas, that may write to the definitions container.')
param authorPrincipals string = ''

func ids(commaSeparated string) string[] =>
  union(filter(map(split(commaSeparated, ','), id => toLower(trim(id))), id => !empty(id)), [])

var suffix = uniqueString(subscription().id, environmentName, location)
var tags = { 'azd-env-name': environmentName }

resource group 'Microsoft.Resources/resourceGroups@2024-03-01' = {
  name: 'rg-${environmentName}'
  location: location
  tags: tags
}

module storage 'storage.bicep' = {
  scope: group
  params: { name: 'sindex${suffix}', location: location, tags: tags }
}

module monitoring 'monitoring.bicep' = {
  scope: group
  params: { name: 'sindex-${suffix}', location: location, tags: tags, alertEmail: alertEmail }
}

module events 'events.bicep' = {
  scope: group
  params: { name: 'sindex-${suffix}', location: location, tags: tags, storageName: storage.outputs.name }
}

module app 'app.bicep' = {
  scope: group
  params: {
    name: 'sindex-${suffix}'
    location: location
    tags: tags
    storageName: storage.outputs.name
    insightsName: monitoring.outputs.insightsName
    schedule: empty(schedule) ? '0 * * * * *' : schedule
    intraday: intraday
    readerKey: readerKey == operatorKey ? fail('SINDEX_READER_KEY and SINDEX_OPERATOR_KEY must differ.') : readerKey
    operatorKey: operatorKey
  }
}

module access 'access.bicep' = {
  scope: group
  params: {
    storageName: storage.outputs.name
    vendors: ids(vendorPrincipals)
    readers: ids(readerPrincipals)
    authors: ids(authorPrincipals)
  }
}

output AZURE_RESOURCE_GROUP string = group.name
output SINDEX_ACCOUNT string = storage.outputs.name
output SINDEX_URL string = app.outputs.url
