param name string
param location string
param tags object
param alertEmail string

var alerts = [
  { id: 'index-late', trace: 'Index late', meaning: 'An index has not published a day that is due.' }
  { id: 'day-held', trace: 'Day held', meaning: 'A day failed a check and waits for an operator.' }
  { id: 'run-failed', trace: 'Run failed', meaning: 'A run, or one index in it, failed.' }
  { id: 'files-missing', trace: 'Files missing', meaning: 'Levels are published, but a daily file is not.' }
]

resource workspace 'Microsoft.OperationalInsights/workspaces@2023-09-01' = {
  name: name
  location: location
  tags: tags
  properties: { sku: { name: 'PerGB2018' }, retentionInDays: 90 }
}

resource insights 'Microsoft.Insights/components@2020-02-02' = {
  name: name
  location: location
  tags: tags
  kind: 'web'
  properties: { Application_Type: 'web', WorkspaceResourceId: workspace.id, DisableLocalAuth: true }
}

resource operators 'Microsoft.Insights/actionGroups@2023-01-01' = {
  name: name
  location: 'global'
  tags: tags
  properties: {
    groupShortName: 'sindex'
    enabled: true
    emailReceivers: empty(alertEmail) ? [] : [{ name: 'operators', emailAddress: alertEmail, useCommonAlertSchema: true }]
  }
}

resource rules 'Microsoft.Insights/scheduledQueryRules@2023-12-01' = [
  for alert in alerts: {
    name: '${name}-${alert.id}'
    location: location
    tags: tags
    kind: 'LogAlert'
    properties: {
      displayName: alert.trace
      description: alert.meaning
      severity: 1
      enabled: true
      scopes: [insights.id]
      evaluationFrequency: 'PT5M'
      // Wider than the frequency, since a trace can take minutes to arrive.
      windowSize: 'PT30M'
      // One notice for each index and day, however many runs repeat the trace.
      autoMitigate: true
      // A new workspace has no traces to check the query against.
      skipQueryValidation: true
      criteria: {
        allOf: [
          {
            query: join(
              [
                'traces'
                'where message startswith "${alert.trace}"'
                'extend Index = tostring(customDimensions.Index), Date = tostring(customDimensions.Date)'
                'extend RunId = tostring(customDimensions.RunId)'
              ],
              ' | '
            )
            dimensions: map(['Index', 'Date'], column => { name: column, operator: 'Include', values: ['*'] })
            timeAggregation: 'Count'
            operator: 'GreaterThan'
            threshold: 0
            failingPeriods: { numberOfEvaluationPeriods: 1, minFailingPeriodsToAlert: 1 }
          }
        ]
      }
      actions: { actionGroups: [operators.id] }
    }
  }
]

output insightsName string = insights.name
