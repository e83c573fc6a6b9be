title: Wave-energy feasibility reports
description: Six example studies, each made from real wave data.
translations:
  pt:
    title: Relatórios de viabilidade da energia das ondas
    description: Seis estudos de exemplo, todos feitos com dados reais de ondas.
# organisation: Your organisation
# logo: logo.png
# defaults:
#   economics: {interest_rate: 0.08}
