param name string
param location string
param tags object

// Flex Consumption keeps the app's package in the last one.
var containerNames = ['vendor', 'definitions', 'published', 'state', 'deployments']
var tableNames = ['levels', 'revisions', 'files', 'inbox', 'intraday']
var softDelete = { enabled: true, days: 30 }

resource account 'Microsoft.Storage/storageAccounts@2024-01-01' = {
  name: name
  location: location
  tags: tags
  kind: 'StorageV2'
  sku: { name: 'Standard_ZRS' }
  properties: {
    allowSharedKeyAccess: false
    allowBlobPublicAccess: false
    allowCrossTenantReplication: false
    defaultToOAuthAuthentication: true
    minimumTlsVersion: 'TLS1_2'
    supportsHttpsTrafficOnly: true
  }

  resource blobs 'blobServices' = {
    name: 'default'
    properties: { deleteRetentionPolicy: softDelete, containerDeleteRetentionPolicy: softDelete }

    resource containers 'containers' = [for container in containerNames: { name: container }]
  }

  resource tables 'tableServices' = {
    name: 'default'

    resource each 'tables' = [for table in tableNames: { name: table }]
  }

  resource queues 'queueServices' = {
    name: 'default'

    resource vendorEvents 'queues' = { name: 'vendor-events' }
  }
}

output name string = account.name
