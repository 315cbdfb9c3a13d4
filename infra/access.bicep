import { roles } from 'roles.bicep'

param storageName string
param vendors string[]
param readers string[]
param authors string[]

var grants = concat(
  map(vendors, principal => { principal: principal, container: 'vendor', role: roles.blobDataContributor }),
  map(authors, principal => { principal: principal, container: 'definitions', role: roles.blobDataContributor }),
  map(readers, principal => { principal: principal, container: 'published', role: roles.blobDataReader })
)

// Listing has no path to test, so readers see the names of restricted files, which hold only an index and dates.
var publicFilesOnly = join(
  [
    '((!(ActionMatches{\'Microsoft.Storage/storageAccounts/blobServices/containers/blobs/read\'}'
    'AND NOT SubOperationMatches{\'Blob.List\'}))'
    'OR (@Resource[Microsoft.Storage/storageAccounts/blobServices/containers/blobs:path]'
    'StringNotStartsWith \'_restricted/\'))'
  ],
  ' '
)

resource containers 'Microsoft.Storage/storageAccounts/blobServices/containers@2024-01-01' existing = [
  for grant in grants: { name: '${storageName}/default/${grant.container}' }
]

resource levels 'Microsoft.Storage/storageAccounts/tableServices/tables@2024-01-01' existing = {
  name: '${storageName}/default/levels'
}

resource containerRoles 'Microsoft.Authorization/roleAssignments@2022-04-01' = [
  for (grant, i) in grants: {
    scope: containers[i]
    name: guid(containers[i].id, grant.principal, grant.role)
    properties: {
      principalId: grant.principal
      roleDefinitionId: subscriptionResourceId('Microsoft.Authorization/roleDefinitions', grant.role)
      ...(grant.container == 'published' ? { condition: publicFilesOnly, conditionVersion: '2.0' } : {})
    }
  }
]

resource levelRoles 'Microsoft.Authorization/roleAssignments@2022-04-01' = [
  for principal in readers: {
    scope: levels
    name: guid(levels.id, principal, roles.tableDataReader)
    properties: {
      principalId: principal
      roleDefinitionId: subscriptionResourceId('Microsoft.Authorization/roleDefinitions', roles.tableDataReader)
    }
  }
]
